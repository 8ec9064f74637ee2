// The corners of a polyline, each an exact point that is known in doubles too.
#pragma once

#include <optional>
#include <vector>

#include "engine/polyline/segment_prover.h"

namespace roadmap::polyline {

class Corner {
 public:
  /// The shortest decimals that read back as these doubles.
  explicit Corner(Point at);
  explicit Corner(std::vector<Rational> exact);

  const Point& at() const { return at_; }
  /// It holds the exact point.
  const Sides& box() const { return box_; }
  Sides BoxWith(double margin) const;
  std::vector<Rational> Exact() const;

 private:
  Point at_;
  Sides box_;
  std::optional<std::vector<Rational>> exact_;
};

using Polyline = std::vector<Corner>;

double DistanceOf(const Point& a, const Point& b);
double LengthOf(const Polyline& line);
/// The point at a share of the way.
Point Between(const Point& from, const Point& to, double share);

}  // namespace roadmap::polyline
