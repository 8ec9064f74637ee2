// Short paths between points of a region. The search runs in doubles and may miss; whatever it
// returns is made of certified steps. A shortcut keeps a quarter of the least size that each wall
// had at the joints of the path that it shortens, so that it does not graze obstacles.
#pragma once

#include <optional>

#include "engine/steps/walkway.h"

namespace roadmap {

/// A path by bisection, straight or through one of a few random points.
std::optional<Walkway> DirectWalkway(const Region& region, const PointPtr& from, const PointPtr& to,
                                     Random random, const Context& context);

/// A path with the same ends that is no longer.
Walkway Shortened(const Region& region, Walkway way, Random random, const Context& context);

}  // namespace roadmap
