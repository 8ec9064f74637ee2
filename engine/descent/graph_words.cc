#include "engine/descent/graph_words.h"

#include <algorithm>
#include <utility>

#include "engine/certify/newton_point.h"
#include "engine/method/step_words.h"

namespace roadmap {
namespace {

CriticalPoint ReadPoint(WordReader& in, const RoutingFunction& routing) {
  in.Expect("point");
  CriticalPoint point{{}, ReadBits(in), in.Number(routing.centre.size() + 1)};
  point.box = in.Balls(routing.critical.size());
  // Otherwise the point could not be refined, nor its signs be found.
  const WorkingPrecision precision(point.bits + 32);
  in.Require(IsolatesZero(*routing.program, point.box, IndicesBelow(point.box.size())),
             "a box is not proved to hold one critical point");
  return point;
}

Descent ReadDescent(WordReader& in, const MorseGraph& graph, const PointPtr& from,
                    const Context& context) {
  const std::size_t minimum = in.Expect("descent").Number(graph.points().size());
  const std::size_t count = in.Number();
  in.Require(count > 0 && graph.critical()[minimum].index == 0, "a descent ends at no minimum");
  return {ReadChain(in, graph.routing().region, count, from, graph.points()[minimum], context),
          minimum};
}

MorseEdge ReadEdge(WordReader& in, const MorseGraph& graph, const Context& context) {
  const Region& region = graph.routing().region;
  MorseEdge edge{in.Expect("edge").Number(graph.points().size()), {}, {}};
  const std::size_t free = region.variables() - region.equations().size();
  edge.ray = {ReadBits(in), ReadPivots(in, region), in.Floats(free), in.Floats(free)};
  const std::size_t index = graph.critical()[edge.point].index;
  const std::optional<RayEnds> ends =
      ProveFalling(graph.routing(), *graph.points()[edge.point], edge.ray);
  in.Require(index > 0 && ends, "a ray is not proved to fall from its critical point");
  edge.sides.push_back(ReadDescent(in, graph, ends->forward, context));
  if (index == 1) edge.sides.push_back(ReadDescent(in, graph, ends->backward, context));
  return edge;
}

}  // namespace

void WriteGraph(WordWriter& out, const MorseGraph& graph) {
  out.Line("centre") << graph.routing().centre;
  out.Line("weights") << graph.routing().weights;
  out.Line("points") << graph.critical().size();
  for (const CriticalPoint& point : graph.critical())
    out.Line("point") << point.bits << point.index << point.box;
  out.Line("edges") << graph.edges().size();
  for (const MorseEdge& edge : graph.edges()) {
    out.Line("edge") << edge.point << edge.ray.bits << edge.ray.pivots << edge.ray.origin
                     << edge.ray.offset;
    for (const Descent& side : edge.sides)
      WriteChain(out.Line("descent") << side.minimum << side.steps.size(), side.steps);
  }
}

Landscape ReadGraph(WordReader& in, const Region& region, const Context& context) {
  const std::vector<Float> centre = in.Expect("centre").Floats(region.variables());
  const std::vector<Float> weights = in.Expect("weights").Floats(region.walls().size());
  in.Require(std::ranges::all_of(weights, [](const Float& w) { return w > 0.0; }),
             "a weight is not positive");
  Landscape landscape{std::make_unique<RoutingFunction>(region, centre, weights), {}};
  std::vector<CriticalPoint> critical;
  for (std::size_t count = in.Expect("points").Number(); critical.size() < count;) {
    context.Checkpoint();
    critical.push_back(ReadPoint(in, *landscape.routing));
  }
  landscape.graph = std::make_unique<MorseGraph>(*landscape.routing, std::move(critical));
  for (std::size_t count = in.Expect("edges").Number(); count > 0; --count)
    landscape.graph->Add(ReadEdge(in, *landscape.graph, context));
  in.Require(landscape.graph->Label(), "a critical point has no way down");
  return landscape;
}

}  // namespace roadmap
