// The cheap way from a boundary point into the cells round it.
//
// If the gradients of the walls through the point and of some local equations are independent, the
// variety is smooth there, and those walls cut it into orthants. One certified ray leads into each.
// No polar curve is needed for the side of a square, or where a wall crosses a smooth sheet.
#pragma once

#include <optional>
#include <vector>

#include "engine/gluing/stratum.h"

namespace roadmap {

/// A point of the stratum within `reach` in each orthant that is in the region, or nothing if the
/// gradients are not proved independent. @pre The point is on the variety, and on a wall.
std::optional<std::vector<PointPtr>> SideSteps(const Stratum& stratum,
                                               const AlgebraicPointPtr& point, const Float& reach,
                                               const SolverSetting& setting);

/// The other end of a straight segment from the point, no longer than `reach`, on which no wall
/// vanishes after its start: each has a derivative along it that keeps its sign, and all earlier
/// ones are zero at the start. Null if the line lies on a wall.
/// @pre The stratum has no equation, and the direction's entries are at most 1 in size.
PointPtr EndOfSegment(const Stratum& stratum, const AlgebraicPointPtr& point,
                      const std::vector<Rational>& direction, const Float& reach,
                      const SolverSetting& setting);

}  // namespace roadmap
