// A region as the recursion takes it: an algebraic set, with control points.
//
// With walls, the set is {equations = 0, t·Π walls = 1} in one more variable, which is closed and
// homeomorphic to the points off the walls. So x > 0 becomes the hyperbola t·x = 1, of which the
// branch with x < 0 is dropped later.
#pragma once

#include <optional>
#include <vector>

#include "engine/points/placement.h"
#include "engine/recursion/recursion.h"

namespace roadmap {

/// Why the recursion cannot take the region, if that is plain to see.
std::optional<Error> ObstacleToRecursion(const Region& region);

/// @throws Error of kind kUnsupported on a closed inequality, or a set outside the hypotheses.
AlgebraicSet LiftedSet(const Region& region, RecursionShape shape, const SolverSetting& setting);

/// Which of the region's equations the lifted set kept. The others follow from them.
Indices KeptEquations(const Region& region, const AlgebraicSet& lifted);
/// The same points and walls, by those equations.
Region Reduced(const Region& region, const Indices& kept);

/// Whether a placement on the reduced region is a singular point. "Yes" may rest on random primes.
bool IsSingular(const Region& reduced, const Placement& placement, const SolverSetting& setting);

/// One for each placement on the reduced region. Equal ones share a pointer, and a singular one is
/// the set's own.
std::vector<ControlPoint> ControlsAt(const std::vector<const Placement*>& placements,
                                     const Region& reduced, const AlgebraicSet& lifted,
                                     const SolverSetting& setting);

}  // namespace roadmap
