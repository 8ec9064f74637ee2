// Enclosures of vectors, rigid motions and convex shapes, in Arb's balls. The checker shares no
// geometry with the planner, so that one mistake cannot fool both.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "engine/arithmetic/ball.h"
#include "engine/robot_task/certificate.h"
#include "engine/runtime/error.h"

namespace roadmap::robots::check {

/// Refuses the certificate unless this holds.
inline void Demand(bool holds, const char* what) {
  if (holds) return;
  throw Error(ErrorKind::kBadInput, "BAD_CERTIFICATE",
              std::string("the certificate proves nothing: it fails to show that ") + what +
                  "; plan again, and save a new one");
}

inline Ball Exactly(double x) { return Ball(Float(x)); }
inline double Roughly(const Ball& x) { return arf_get_d(arb_midref(x.get()), ARF_RND_NEAR); }
inline Ball Larger(const Ball& a, const Ball& b) {
  return Computed<Ball>(arb_max, a.get(), b.get(), WorkingPrecision::Bits());
}
inline Ball Smaller(const Ball& a, const Ball& b) { return -Larger(-a, -b); }
inline Ball HalfTurn() { return Computed<Ball>(arb_const_pi, WorkingPrecision::Bits()); }

struct Arrow : std::array<Ball, 3> {
  static Arrow Of(const Witness& w) { return {Exactly(w[0]), Exactly(w[1]), Exactly(w[2])}; }

  Arrow operator+(const Arrow& b) const { return {at(0) + b[0], at(1) + b[1], at(2) + b[2]}; }
  Arrow operator-(const Arrow& b) const { return {at(0) - b[0], at(1) - b[1], at(2) - b[2]}; }
  Arrow operator*(const Ball& k) const { return {at(0) * k, at(1) * k, at(2) * k}; }
  Ball Dot(const Arrow& b) const;
  Arrow Cross(const Arrow& b) const;
  Ball Length() const;
  Arrow Unit() const { return *this * (Exactly(1) / Length()); }
};

/// x ↦ rows·x + shift.
struct Isometry {
  std::array<Arrow, 3> rows = {Arrow::Of({1, 0, 0}), Arrow::Of({0, 1, 0}), Arrow::Of({0, 0, 1})};
  Arrow shift = {};

  static Isometry Turn(const Arrow& unit_axis, const Ball& angle);
  static Isometry Of(const Pose& pose);

  Arrow Turned(const Arrow& v) const { return {rows[0].Dot(v), rows[1].Dot(v), rows[2].Dot(v)}; }
  Arrow Unturned(const Arrow& v) const;
  Arrow Map(const Arrow& p) const { return Turned(p) + shift; }
  Arrow Unmap(const Arrow& p) const { return Unturned(p - shift); }
  Isometry After(const Isometry& first) const;
};

Ball NumberOf(const std::string& text);
Arrow ArrowOf(const Triple& text);

/// A box, plus a disc about z, plus a ball; or the hull of vertices, which that box then holds.
struct Convex {
  Arrow middle = {};
  Arrow half = {};
  Ball disc = {};
  Ball round = {};
  std::vector<Arrow> vertices = {};

  /// In the shape's own frame.
  static Convex Of(const Shape& shape);
  /// A bound on the product of `way` with the points of the shape less its ball. Unless `tight`, a
  /// hull counts as its box.
  Ball Reach(const Arrow& way, bool tight) const;
  /// The largest signed distance from the shape, over the points that differ from `point` by at
  /// most `spread` in each coordinate, or a bound on it. @pre It is no hull.
  Ball Distance(const Arrow& point, const Arrow& spread = {}) const;
};

}  // namespace roadmap::robots::check
