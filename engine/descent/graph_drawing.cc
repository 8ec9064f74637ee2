#include "engine/descent/graph_drawing.h"

#include <algorithm>
#include <utility>

#include "engine/picture/canvas.h"
#include "engine/steps/walkway.h"

namespace roadmap {
namespace {

/// The descents from a critical point. The graph has only those that the count needed.
std::vector<Descent> SidesOf(const MorseGraph& graph, std::size_t point, const Context& context) {
  if (graph.critical()[point].index == 0) return {};
  const auto known = std::ranges::find(graph.edges(), point, &MorseEdge::point);
  if (known != graph.edges().end()) return known->sides;
  try {
    return graph.EdgeFrom(point, context).sides;
  } catch (const UnluckyDraw&) {
    // The components are connected without it.
    return {};
  }
}

void AddWaysDown(Canvas& canvas, const MorseGraph& graph, const std::vector<PointPtr>& named,
                 Context& context) {
  std::vector<PointPtr> tops = graph.points();
  tops.insert(tops.end(), named.begin(), named.end());
  Matrix<Descent> descents(tops.size());
  context.ParallelFor(tops.size(), [&](std::size_t i) {
    descents[i] = i < graph.points().size() ? SidesOf(graph, i, context)
                                            : std::vector{graph.DescentFrom(tops[i], context)};
  });
  const auto walkway = [](const Descent& descent) {
    return Walkway(descent.steps.begin(), descent.steps.end());
  };
  double longest = 0;
  for (const std::vector<Descent>& sides : descents) {
    for (const Descent& descent : sides) longest = std::max(longest, LengthOf(walkway(descent)));
  }
  const Rational step = canvas.StepFor(longest);
  for (std::size_t i = 0; i < tops.size(); ++i) {
    for (const Descent& descent : descents[i]) {
      std::vector<PointPtr> points =
          PointsAlong(graph.routing().region, walkway(descent), step, context);
      points.insert(points.begin(), {tops[i], descent.steps.front()->from});
      canvas.AddLine(points, graph.ComponentOfPoint(descent.minimum));
    }
  }
}

}  // namespace

Drawing DrawGraph(const MorseGraph& graph, const std::vector<PointPtr>& named,
                  const SolverSetting& setting,
                  const std::function<bool(const RefinablePoint&)>& is_on_them) {
  const std::size_t components = graph.samples().size();
  if (components == 0) return {};
  const Region& region = graph.routing().region;
  Canvas canvas(region, setting);
  for (const PointPtr& point : named) canvas.Include(point);
  for (std::size_t i = 0; i < graph.points().size(); ++i)
    canvas.AddCritical(graph.points()[i], graph.ComponentOfPoint(i));
  setting.context.Report("curves");
  AddWaysDown(canvas, graph, named, setting.context);
  return std::move(canvas).Finish(components, [&](const FloatPoint& place) {
    const PointPtr point = StepProver<double>(region, kDoubleBits).PointBeside(place);
    try {
      return point && (is_on_them ? is_on_them(*point) : region.Admits(*point))
                 ? graph.ComponentOf(point, setting.context)
                 : components;
    } catch (const UnluckyDraw&) {
      return components;
    }
  });
}

}  // namespace roadmap
