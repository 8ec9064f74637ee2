// How far round a singular point a region has no other component.
//
// Let Q be a positive definite quadratic form in x - s. Each component of the region within the
// ellipsoid Q ≤ r holds a local minimum of Q. So if s is the only critical point of Q there, on
// each stratum of the walls through s, and no other wall comes so near, then all of it is joined to
// s.
#pragma once

#include "engine/points/placement.h"

namespace roadmap {

/// A radius within which every point of the region is joined to the placement's. It rests on random
/// primes. @throws Error of kind kUnsupported if the point is not algebraic, or of too high a
/// degree.
Float ConicRadius(const Region& region, const Placement& placement, const SolverSetting& setting);

/// The largest of 1, 1/2, 1/8, 1/128, ... within which only the placement's own walls may vanish.
Float ClearOfOtherWalls(const Region& region, const Placement& placement);

}  // namespace roadmap
