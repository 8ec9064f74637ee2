// Proofs that a set goes to infinity, from the signs of its expressions along straight rays.
//
// On the ray start + t·direction, t ≥ 0, an expression is as a rule a polynomial in t. Its last
// coefficient gives its sign far out, and Descartes' rule its sign all along. From (2, 0) in the
// direction (1, 0), x² + y² - 1 is 3 + 4t + t², so that point's component of x² + y² > 1 is
// unbounded. Coefficients are balls. Angles that wrap stand still.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/formula/formula.h"

namespace roadmap {

/// "False" always means "not proved". All questions to one search share a fixed amount of work.
class RaySearch {
 public:
  /// The formula must outlive this.
  explicit RaySearch(const Formula& formula);

  /// Whether the set holds a neighbourhood of the point.
  bool IsInterior(const std::vector<Rational>& point);
  /// Whether the set holds a whole ray from the point.
  bool EscapesFrom(const std::vector<Rational>& point);
  /// Whether the set is unbounded: it holds the far part of a ray, or is the zeros of one function
  /// that takes both signs outside every ball, where space is connected.
  bool ReachesInfinity();

 private:
  /// Outward and inward from the origin, along each axis, and along the diagonals of two.
  std::vector<std::vector<Rational>> DirectionsAt(const std::vector<Rational>& point) const;
  /// Takes the work for one ray, if that much is left.
  bool AffordsRay();

  const Formula& formula_;
  std::vector<std::size_t> lines_;  ///< The variables that do not wrap.
  std::ptrdiff_t work_;
};

}  // namespace roadmap
