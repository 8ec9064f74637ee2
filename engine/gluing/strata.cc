#include "engine/gluing/strata.h"

#include <algorithm>
#include <utility>

#include "engine/gluing/curve_cells.h"
#include "engine/gluing/exact_points.h"

namespace roadmap {

Strata::Strata(Locus whole) : whole_(std::move(whole)), all_(AllWithin(whole_)) {
  for (const AlgebraicPointPtr& point : all_.points) {
    first_nodes_[point.get()] = nodes_.size();
    nodes_.push_back({nullptr, point, {}});
  }
  for (const StratumPtr& stratum : all_.strata) {
    first_nodes_[stratum.get()] = nodes_.size();
    for (std::size_t cell = 0; cell < stratum->cells(); ++cell) {
      const PointPtr& sample = stratum->SampleOf(cell);
      nodes_.push_back({stratum.get(), sample, stratum->region.SignsAt(*sample)});
    }
  }
}

Indices Strata::NodesWithin(const Locus& locus) const {
  const Locus within = AllWithin(locus);
  Indices nodes;
  for (const AlgebraicPointPtr& point : within.points)
    nodes.push_back(first_nodes_.at(point.get()));
  for (const StratumPtr& stratum : within.strata) {
    for (std::size_t cell = 0; cell < stratum->cells(); ++cell)
      nodes.push_back(NodeOf(*stratum, cell));
  }
  return nodes;
}

std::size_t Strata::DimensionOf(std::size_t node) const {
  return StratumOf(node) == nullptr ? 0 : StratumOf(node)->dimension();
}

AlgebraicPointPtr Strata::ExactSampleOf(std::size_t node, const SolverSetting& setting) const {
  const Stratum* stratum = StratumOf(node);
  return stratum == nullptr ? all_.points[node] : stratum->ExactBeside(SampleOf(node), setting);
}

bool Strata::MayMeet(std::size_t node, const Box& wall_values) const {
  return std::ranges::equal(wall_values, nodes_[node].signs, [](const Ball& value, bool positive) {
    return value.MayBeZero() || (value.Sign() == 1) == positive;
  });
}

std::size_t Strata::NodeAt(const Stratum& stratum, const PointPtr& point,
                           const Context& context) const {
  const Signs signs = stratum.region.SignsAt(*point);
  const std::span cells = std::span(nodes_).subspan(NodeOf(stratum, 0), stratum.cells());
  const bool needs_walk =
      stratum.dimension() == 1 && std::ranges::count(cells, signs, &Node::signs) > 1;
  const MorseGraph& graph = stratum.graph();
  return NodeOf(stratum, needs_walk ? graph.ComponentOfPoint(MinimumBelow(stratum, point, context))
                                    : graph.ComponentOf(point, context));
}

std::size_t Strata::Locate(const Locus& locus, const Placement& point,
                           const SolverSetting& setting) const {
  for (const StratumPtr& stratum : locus.strata) {
    if (IsZeroOf(point, stratum->equations, setting)) return Locate(*stratum, point, setting);
  }
  Ensure(!locus.points.empty(), "the strata hold every point of the set");
  const std::size_t variables = AsParametrized(*locus.points.front()).set().v.size();
  return first_nodes_.at(locus.points[Identify(*point.point, locus.points, variables)].get());
}

std::size_t Strata::Locate(const Stratum& stratum, const Placement& point,
                           const SolverSetting& setting) const {
  return ZeroAmong(point, stratum.walls(), setting).empty()
             ? NodeAt(stratum, point.point, setting.context)
             : Locate(stratum.boundary, point, setting);
}

Box WallValues(const Stratum& stratum, const Box& box) {
  const Box values = Evaluate(*stratum.region.program(), box, false).values;
  return {values.end() - std::ssize(stratum.walls()), values.end()};
}

}  // namespace roadmap
