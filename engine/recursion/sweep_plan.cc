#include "engine/recursion/sweep_plan.h"

#include <algorithm>

#include "engine/geometry/value_order.h"

namespace roadmap {
namespace {

/// Closes the levels on each side of a singular point, and the top one of an unbounded fiber.
void RaiseBarriers(std::vector<Level>& levels, bool is_bounded) {
  for (std::size_t i = 0; i < levels.size(); ++i) {
    const std::vector<AlgebraicPointPtr> singular = levels[i].fiber.SingularPoints();
    if (singular.empty()) continue;
    const Barrier barrier{true, singular.front()};
    if (i > 0) levels[i - 1].above = barrier;
    if (i + 1 < levels.size()) levels[i + 1].below = barrier;
  }
  if (!is_bounded && !levels.empty()) levels.back().above.is_closed = true;
}

}  // namespace

SweepPlan PlanSweep(const Fiber& fiber, const std::vector<AlgebraicPointPtr>& critical,
                    const Polynomial& height, SweepKind kind, Bases& bases,
                    const SolverSetting& setting) {
  std::vector<AlgebraicPointPtr> events = critical;
  std::vector<const Landmark*> exact(
      critical.size());  // For each event, the landmark to cut through.
  for (const Landmark& landmark : fiber.landmarks()) {
    events.push_back(landmark.point);
    exact.push_back(landmark.is_singular || !kind.is_curve ? &landmark : nullptr);
  }
  SweepPlan plan;
  if (kind.is_curve && kind.is_bounded && std::ranges::count(exact, nullptr) == std::ssize(exact)) {
    for (const AlgebraicPointPtr& event : events) plan.marks.push_back({event});
    return plan;
  }

  const ValueOrder order(events, height, setting.context);
  const auto is_cut = [&](std::size_t rank, bool singular) {
    const Landmark* landmark = rank < order.size() ? exact[order[rank]] : nullptr;
    return landmark != nullptr && landmark->is_singular == singular;
  };
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    if (const Landmark* landmark = exact[order[rank]]) {
      plan.levels.push_back({fiber.CutThrough({height}, *landmark, bases, setting), 2 * rank});
    } else {
      plan.marks.push_back({events[order[rank]], 2 * rank});
    }
    const bool is_last = rank + 1 == order.size();
    const bool is_wanted =
        is_last ? !kind.is_bounded : !kind.is_curve || is_cut(rank, true) || is_cut(rank + 1, true);
    if (is_wanted && !is_cut(rank, false) && !is_cut(rank + 1, false)) {
      plan.levels.push_back({fiber.CutAt(height, order.LevelAbove(rank)), 2 * rank + 1});
    }
  }
  RaiseBarriers(plan.levels, kind.is_bounded);
  return plan;
}

}  // namespace roadmap
