// The cells of a stratum that is a curve, by walking along it.
//
// A descent keeps to the local equations, and crawls where they have other zeros close by. A walk
// (certify/curve_walk.h) chooses among all equations at each step. It needs no bound on the routing
// function either: on a curve that falls all the way to the next critical point, and so meets no
// wall before it. Walks give no steps to build a path from, or to save.
#pragma once

#include <cstddef>

#include "engine/gluing/stratum.h"

namespace roadmap {

/// The graph of these critical points, whose descents have no steps.
/// @throws UnluckyDraw
std::unique_ptr<MorseGraph> WalkedGraph(const Stratum& curve, const RoutingFunction& routing,
                                        std::vector<CriticalPoint> critical, Context& context);

/// The index in the graph of the minimum that a point of the stratum falls to. @throws UnluckyDraw
std::size_t MinimumBelow(const Stratum& curve, const PointPtr& point, const Context& context);

}  // namespace roadmap
