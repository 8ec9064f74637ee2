#include "engine/gluing/network_graph.h"

#include <algorithm>

#include "engine/gluing/curve_cells.h"
#include "engine/gluing/glued_text.h"

namespace roadmap {

void DescribeGraph(const GluedSet& set, const Network& network, CurvesAnswer& answer,
                   const SolverSetting& setting) {
  const Strata& strata = network.curves.strata;
  const std::vector<StratumPtr>& curves = strata.all().strata;
  std::vector<GluedText> texts;
  for (std::size_t i = 0; i < set.components(); ++i) texts.emplace_back(set, i, setting);
  std::map<PointPtr, std::size_t> numbers;
  const auto vertex = [&](const PointPtr& point, std::size_t node) {
    const PointPtr& own = strata.StratumOf(node) == nullptr ? strata.SampleOf(node) : point;
    const auto [entry, is_new] = numbers.emplace(own, answer.vertices.size());
    const std::size_t component = network.components[network.curves.labels[node]];
    if (is_new) answer.vertices.push_back({texts[component].Of(*own, std::nullopt), component});
    return entry->second;
  };
  const auto add_edge = [&](std::size_t from, std::size_t node, std::size_t minimum) {
    const Stratum* curve = strata.StratumOf(node);
    answer.edges.push_back(
        {from, vertex(curve->graph().points()[minimum], node),
         static_cast<std::size_t>(std::ranges::find(curves, curve, &StratumPtr::get) -
                                  curves.begin())});
  };
  const auto descend = [&](std::size_t from, std::size_t node, const PointPtr& start) {
    if (const Stratum* curve = strata.StratumOf(node))
      add_edge(from, node, MinimumBelow(*curve, start, setting.context));
  };

  for (std::size_t node = 0; node < strata.nodes(); ++node) vertex(strata.SampleOf(node), node);
  for (const StratumPtr& curve : curves) {
    const MorseGraph& graph = curve->graph();
    for (const MorseEdge& edge : graph.edges()) {
      const std::size_t node = strata.NodeOf(*curve, graph.ComponentOfPoint(edge.point));
      for (const Descent& side : edge.sides)
        add_edge(vertex(graph.points()[edge.point], node), node, side.minimum);
    }
  }
  for (const Seam& seam : network.curves.seams) {
    const std::size_t end = strata.StratumOf(seam.nodes[0]) == nullptr ? 0 : 1;
    const std::size_t from = vertex(seam.point, seam.nodes[end]);
    const PointPtr side = Approach(strata, seam, 0x1p-4, setting);
    if (!side) throw UnluckyDraw("no branch leads to a seam");
    descend(from, seam.nodes[0], side);
    descend(from, seam.nodes[1], seam.point);
  }
  for (const auto& [point, node] : network.through) descend(vertex(point, node), node, point);
}

}  // namespace roadmap
