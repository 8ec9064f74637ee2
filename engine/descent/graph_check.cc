#include "engine/descent/graph_check.h"

#include <string>

#include "engine/method/method.h"
#include "engine/steps/step_check.h"

namespace roadmap {
namespace {

Error Fault(std::size_t point, const std::string& what) {
  return VerificationFailed("critical point " + std::to_string(point), what);
}

void RecheckPoint(const MorseGraph& graph, std::size_t i) {
  const RefinablePoint& point = *graph.points()[i];
  const CriticalPoint& stated = graph.critical()[i];
  if (!graph.routing().region.Admits(point)) throw Fault(i, "it breaks an inequality");
  const std::optional<Curvature> curvature = CurvatureAt(graph.routing(), point, 2 * stated.bits);
  if (!curvature || curvature->index != stated.index) throw Fault(i, "its index is not as stated");
  for (std::size_t j = 0; j < i; ++j) {
    if (Overlap(point.Enclosure(2 * stated.bits),
                graph.points()[j]->Enclosure(2 * graph.critical()[j].bits), stated.box.size())) {
      throw Fault(i, "it is not apart from another");
    }
  }
}

}  // namespace

std::size_t Recheck(const MorseGraph& graph, Context& context) {
  context.ParallelFor(graph.points().size(), [&](std::size_t i) { RecheckPoint(graph, i); });
  std::vector<std::pair<std::size_t, const Step*>> steps;
  for (const MorseEdge& edge : graph.edges()) {
    for (const Descent& side : edge.sides) {
      for (const StepPtr& step : side.steps) steps.emplace_back(edge.point, step.get());
    }
  }
  context.ParallelFor(steps.size(), [&](std::size_t i) {
    const auto [point, step] = steps[i];
    const WorkingPrecision precision(step->bits + 64);
    const RoutingFunction& routing = graph.routing();
    std::optional<Ceiling> ceiling;
    if (graph.critical()[point].index == 1) {
      ceiling.emplace(routing.centre, routing.weights,
                      routing.HeightAt(graph.points()[point]->Enclosure(step->bits + 64)).Lower());
    }
    if (const auto fault = FaultOf(*step, routing.region, ceiling, context))
      throw Fault(point, *fault);
  });
  return steps.size();
}

}  // namespace roadmap
