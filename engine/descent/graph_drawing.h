// A Morse graph as a picture: the way down from each critical point and each named point.
#pragma once

#include <functional>
#include <vector>

#include "engine/descent/morse_graph.h"
#include "engine/method/method.h"

namespace roadmap {

/// If the graph is of some components only, `is_on_them` picks their points.
/// @pre The named points are in the set and on no wall.
Drawing DrawGraph(const MorseGraph& graph, const std::vector<PointPtr>& named,
                  const SolverSetting& setting,
                  const std::function<bool(const RefinablePoint&)>& is_on_them = {});

}  // namespace roadmap
