#include "engine/recursion/critical_step.h"

#include <algorithm>
#include <utility>

#include "engine/geometry/value_order.h"
#include "engine/solve/finite_sets.h"

namespace roadmap {
namespace {

/// A point to cut through.
struct Event {
  Landmark landmark;  ///< As the step's own fiber has it.
  bool is_on_polar;
};

/// The event as a landmark of a child. A singular point stays one, since its minors still vanish.
Landmark LandmarkOn(const Stage& child, const Landmark& landmark, const SolverSetting& setting) {
  const auto* exact = dynamic_cast<const ParametrizedPoint*>(landmark.point.get());
  // A point from the numeric route is a simple crossing, where both children are smooth.
  if (landmark.is_singular || exact == nullptr) return landmark;
  const WorkingPrecision precision(2 * kInitialBits);
  const Box& box = exact->Enclosure(kInitialBits);
  const auto may_vanish = [&](const Polynomial& minor) { return minor(box).MayBeZero(); };
  return {landmark.point, std::ranges::all_of(child.singular, may_vanish) &&
                              AllVanishAt(*exact, child.singular, setting)};
}

}  // namespace

StepResult TakeCriticalStep(const Subproblem& problem, Bases& bases, const SolverSetting& setting) {
  const Stage& stage = *problem.stage;
  const Fiber& fiber = problem.fiber;
  const Polynomials& polar = stage.polar->variety.LastMinors();
  const Polynomials both = Joined(polar, stage.critical);
  RealSolutions critical = fiber.Points(
      {"the critical points on a polar variety", both, nullptr, fiber.SingularPoints(), true},
      setting);
  StepResult step;
  step.complex_critical = critical.count;
  step.critical = std::move(critical.real);

  std::vector<Event> events;
  std::vector<AlgebraicPointPtr> points = step.critical;
  for (const AlgebraicPointPtr& point : step.critical) events.push_back({{point}, true});
  for (const Landmark& landmark : fiber.landmarks()) {
    events.push_back({landmark, landmark.is_singular});
    points.push_back(landmark.point);
  }
  if (events.empty()) return step;
  // Distinct heights leave one event in each fiber.
  const ValueOrder order(points, stage.height(), setting.context);
  std::vector<Fiber> cuts;
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    cuts.push_back(fiber.CutThrough(stage.functions, events[order[rank]].landmark, bases, setting));
  }

  const bool needs_exact = !stage.polar->is_curve() || !stage.fibers->is_curve();
  std::vector<std::vector<AlgebraicPointPtr>> crossings(cuts.size());
  const auto cross = [&](std::size_t rank) {
    const Event& event = events[order[rank]];
    FiberQuery query{
        "the points of a polar variety in a fiber", polar, &stage.gradients, {}, needs_exact};
    if (event.is_on_polar) query.known = {event.landmark.point};
    crossings[rank] = cuts[rank].Points(query, setting).real;
  };
  for (std::size_t rank = 0; needs_exact && rank < cuts.size(); ++rank) cross(rank);
  setting.context.ParallelFor(needs_exact ? 0 : cuts.size(), cross);

  std::vector<Landmark> on_polar;
  for (std::size_t rank = 0; rank < cuts.size(); ++rank) {
    const Event& event = events[order[rank]];
    std::vector<Landmark> on_fiber = {LandmarkOn(*stage.fibers, event.landmark, setting)};
    if (event.is_on_polar) on_polar.push_back(LandmarkOn(*stage.polar, event.landmark, setting));
    for (const AlgebraicPointPtr& point : crossings[rank]) {
      on_fiber.push_back(LandmarkOn(*stage.fibers, {point}, setting));
      on_polar.push_back({point});
    }
    step.children.push_back({stage.fibers.get(), cuts[rank].Restricted({}, std::move(on_fiber))});
  }
  step.children.insert(step.children.begin(),
                       {stage.polar.get(), fiber.Restricted(polar, std::move(on_polar))});
  return step;
}

}  // namespace roadmap
