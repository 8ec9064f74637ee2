// The cheap way out of a double point, such as the apex of x² + y² = z², or a linkage laid flat.
//
// Let the c local equations have rank c - 1 at p, so that one combination f of them has no gradient
// there. On x = p + t·v, divide f by t² and the others by t. At t = 0 this leaves the tangent cone,
// and Taylor's theorem encloses the quotients and their derivatives in v for all t up to a bound.
// If the interval Newton method then finds one v for each t, these form a curve from p: a *double
// step*. It shows a seam, and does not show that there is no other.
#pragma once

#include <optional>
#include <vector>

#include "engine/gluing/stratum.h"

namespace roadmap {

class DoublePoint {
 public:
  /// Nothing unless the rank is c - 1. The stratum and the setting must outlive it.
  /// @pre The point is on the variety.
  static std::optional<DoublePoint> At(const Stratum& stratum, const AlgebraicPointPtr& point,
                                       const SolverSetting& setting);

  /// About the directions in which a random plane meets the tangent cone: four, or none.
  Matrix<Rational> Directions(Random& random) const;
  /// The end of a double step that is no longer than `reach`, if one is proved, and is in the
  /// region.
  /// @pre The direction's entries are at most 1 in size.
  PointPtr Step(const std::vector<Rational>& direction, const Float& reach) const;

 private:
  DoublePoint(const Stratum& stratum, AlgebraicPointPtr point, const Polynomials& equations,
              const SolverSetting& setting);

  /// The Hessian of f over a box. Nothing at too low a precision.
  std::optional<Matrix<Ball>> HessianOfCombination(const Box& box) const;
  /// Holds v for each t up to `length`, if the step is proved with v within `radius` of the start.
  std::optional<Box> Prove(const Box& start, const Float& radius, const Float& length) const;
  Box Here() const;

  const Stratum& stratum_;
  AlgebraicPointPtr point_;
  const SolverSetting& setting_;
  Matrix<Polynomial> gradients_;  ///< The first c - 1 are independent at the point.
  std::vector<Matrix<Polynomial>> hessians_;
  Indices walls_through_;
};

}  // namespace roadmap
