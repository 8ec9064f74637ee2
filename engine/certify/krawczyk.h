// Proves that a square system with real coefficients has exactly one zero near a given point.
//
// Let D be the polydisc with centre c and radii r, and Y any matrix. If, row by row,
//     |Y·F(c)| + |I - Y·F'(D)|·r < r/2,
// then x - Y·F(x) contracts D into its inner half, so F has one zero in D, and it is simple and
// lies in that half (Krawczyk, "Newton-Algorithmen zur Bestimmung von Nullstellen mit
// Fehlerschranken"). If c is real, conjugation maps D to itself, so the zero is real.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "engine/arithmetic/complex_ball.h"
#include "engine/certify/taylor_models.h"

namespace roadmap {

using ComplexPoint = std::vector<ComplexBall>;

struct IsolatedRoot {
  ComplexPoint centre;        ///< Exact.
  std::vector<Float> radius;  ///< The zero is within half of it, and no other within all of it.
  slong bits = kDoubleBits;   ///< The precision that the proof took.
  bool is_real = false;

  ComplexBall Enclosure(std::size_t coordinate) const;
  IsolatedRoot Conjugate() const;
};

/// Whether the first `count` coordinates prove the two zeros distinct.
bool AreApart(const IsolatedRoot& a, const IsolatedRoot& b, std::size_t count);

class DoubleKrawczyk;

class KrawczykTest {
 public:
  explicit KrawczykTest(MonomialProgram program);

  const MonomialProgram& program() const { return program_; }

  /// A zero near `guess`, in doubles or else at up to `max_bits`. It is real, or apart from its
  /// conjugate in the first `count` coordinates.
  std::optional<IsolatedRoot> Isolate(const ComplexPoint& guess, std::size_t count,
                                      slong max_bits) const;
  /// The same zero, proved at `bits` or more.
  IsolatedRoot Tightened(const IsolatedRoot& root, slong bits) const;
  /// A Newton step, without proof, from a point that has about half of `bits` correct.
  void Improve(ComplexPoint& point, slong bits) const;

 private:
  MonomialProgram program_;
  std::shared_ptr<const DoubleKrawczyk> in_doubles_;
};

}  // namespace roadmap
