// Points at which it can be decided whether a polynomial is zero: those of the exact solver, and
// those that a user gave. Here a `Placement` stands for either.
#pragma once

#include "engine/points/nearest.h"
#include "engine/points/placement.h"

namespace roadmap {

/// Whether all of the polynomials vanish. "Yes" may rest on random primes.
bool IsZeroOf(const Placement& point, const Polynomials& polynomials, const SolverSetting& setting);
/// The indices of those that do.
Indices ZeroAmong(const Placement& point, const Polynomials& polynomials,
                  const SolverSetting& setting);
/// Whether it meets the region's inequalities.
bool MeetsInequalities(const Placement& point, const Region& region, const SolverSetting& setting);

Box Widened(Box box, const Float& radius);
/// A power of two, at most 1/2, within which no polynomial vanishes and no other point lies, in the
/// maximum norm. @pre That holds at the point itself.
Float RadiusClearOf(const RefinablePoint& point, const Polynomials& polynomials,
                    const std::vector<AlgebraicPointPtr>& others, const Context& context);

/// An exact point on the same sheet of the region, about a rounding error away. It solves the
/// region's equations and `further` ones, or is null if that sheet does not.
/// @throws UnluckyDraw if the point is singular, or all but.
AlgebraicPointPtr ExactPointBeside(const Region& region, const Polynomials& further,
                                   const PointPtr& point, const SolverSetting& setting);

/// The placement itself if it is exact, or else one beside it on the same walls.
Placement MadeExact(const Region& region, const Placement& placement, const SolverSetting& setting);

}  // namespace roadmap
