#include "engine/gluing/curve_cells.h"

#include <algorithm>
#include <utility>

#include "engine/certify/curve_walk.h"

namespace roadmap {
namespace {

constexpr slong kMostSlopeBits = 1024;

using TracedCurve = std::shared_ptr<TraceableCurve>;

/// The first minimum on the way.
std::size_t WalkToMinimum(const TracedCurve& curve, const MorseGraph& graph, const PointPtr& start,
                          Heading heading, const Context& context) {
  for (CurveWalk walk(curve, start, heading, context);;) {
    const Leg leg = walk.Next();
    std::optional<std::size_t> first;
    for (std::size_t i = 0; i < graph.points().size(); ++i) {
      if (graph.critical()[i].index == 0 && LiesOnLeg(leg, graph.points()[i]) &&
          (!first || Precedes(*leg.tube, *graph.points()[i], *graph.points()[*first])))
        first = i;
    }
    if (first) return *first;
  }
}

/// Nothing if the point is critical, or all but.
std::optional<Heading> Downhill(const TracedCurve& curve, const RoutingFunction& routing,
                                const PointPtr& point, const Context& context) {
  const std::shared_ptr<const Tube> tube =
      CurveWalk(curve, point, std::nullopt, context).Next().tube;
  const std::size_t equations = routing.region.equations().size();
  for (slong bits = std::max(tube->bits, 2 * kInitialBits); bits <= kMostSlopeBits; bits *= 2) {
    const WorkingPrecision precision(bits + 32);
    const Box& box = point->Enclosure(bits);
    const std::optional<Box> tangent = curve->StepperAt(bits).TangentAt(*tube, box);
    if (!tangent) continue;
    const Jets<Ball> jets = Evaluate(*routing.region.program(), box);
    Ball slope;
    for (std::size_t i = 0; i < routing.centre.size(); ++i)
      AddProduct(slope, (box[i] - Ball(routing.centre[i])) * Ball(Float(2.0)), (*tangent)[i]);
    for (std::size_t k = 0; k < routing.weights.size(); ++k) {
      AddProduct(slope, Ball(-routing.weights[k]) / jets.values[equations + k],
                 Dot(jets.gradients[equations + k], *tangent));
    }
    if (const int sign = slope.Sign().value_or(0); sign != 0)
      return Heading{tube->heading.axis, -sign};
  }
  return std::nullopt;
}

}  // namespace

std::unique_ptr<MorseGraph> WalkedGraph(const Stratum& curve, const RoutingFunction& routing,
                                        std::vector<CriticalPoint> critical, Context& context) {
  auto graph = std::make_unique<MorseGraph>(routing, std::move(critical));
  const auto traced = std::make_shared<TraceableCurve>(curve.equations, curve.variables());
  for (std::size_t i = 0; i < graph->points().size(); ++i) {
    if (graph->critical()[i].index == 0) continue;
    const PointPtr& top = graph->points()[i];
    const Heading heading = CurveWalk(traced, top, std::nullopt, context).Next().tube->heading;
    MorseEdge edge{i, {}, {}};
    for (const Heading way : {heading, heading.Reversed()})
      edge.sides.push_back({{}, WalkToMinimum(traced, *graph, top, way, context)});
    graph->Add(std::move(edge));
  }
  Ensure(graph->Label(), "every critical point is tied to a minimum");
  return graph;
}

std::size_t MinimumBelow(const Stratum& curve, const PointPtr& point, const Context& context) {
  const MorseGraph& graph = curve.graph();
  const auto traced = std::make_shared<TraceableCurve>(curve.equations, curve.variables());
  const std::optional<Heading> heading = Downhill(traced, graph.routing(), point, context);
  return heading ? WalkToMinimum(traced, graph, point, *heading, context)
                 : graph.DescentFrom(point, context).minimum;
}

}  // namespace roadmap
