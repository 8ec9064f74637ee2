// Paths through a glued set.
//
// A path goes from seam to seam. Within a cell it is a chain of certified steps. From a cell to a
// seam's point it follows a side step or a branch, which stays so near that point that the path
// shows it as one move.
#pragma once

#include <array>

#include "engine/gluing/glued_set.h"
#include "engine/method/method.h"

namespace roadmap {

/// The points from one end to the other. The first has the whole turns of `start`.
/// @pre The ends are in one component. @throws UnluckyDraw
std::vector<Coordinates> PathBetween(const GluedSet& set, const std::array<NodePoint, 2>& ends,
                                     const Coordinates& start, const std::optional<Rational>& step,
                                     const SolverSetting& setting);

}  // namespace roadmap
