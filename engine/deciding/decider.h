// Whether a formula's set has a point, by searches that take turns with growing shares of work:
//
//     guesser.h        a guess in floating point, and then a proof of a point beside it
//     pruning.h        narrowing and halving of boxes, until none is left
//     exact_search.h   peeling, linear programming and cylindrical coverings
//
// The last decides every algebraic formula, given the time. None uses a random prime, so every
// answer is proved. An `effort` is in seconds of counted work, on one thread.
#pragma once

#include <optional>
#include <vector>

#include "engine/answers/answers.h"
#include "engine/cylinders/covering.h"
#include "engine/geometry/axes.h"
#include "engine/solve/traced_system.h"

namespace roadmap::deciding {

using cylinders::Goal;

/// One point or at least one in each component, and none just if the set is empty. Nothing if the
/// effort does not suffice.
std::optional<std::vector<Coordinates>> FindPoints(const Formula& formula, const Axes& axes,
                                                   Goal goal, double effort,
                                                   const SolverSetting& setting);

/// It gives up as soon as a guess looks like a point, and so costs an ordinary set almost nothing.
bool IsProvedEmpty(const Formula& formula, const Axes& axes, double effort,
                   const SolverSetting& setting);

}  // namespace roadmap::deciding
