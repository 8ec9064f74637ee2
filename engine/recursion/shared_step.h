// A regular step whose levels are tasks that other processes may take.
//
// Each process finds the critical points and the levels for itself. A task is one level: the points
// at which the step's curve crosses it, by their first enclosures, and its fiber's roadmap, in
// outline. The curve is then traced through those points. If more is needed of a level that was
// done elsewhere, it is done again here and must give the same bytes. So every answer is that of
// one process.
#pragma once

#include <functional>
#include <vector>

#include "engine/recursion/explored.h"
#include "engine/recursion/subproblem.h"

namespace roadmap {

struct SharedStep {
  StepResult step;              ///< Without its children.
  std::vector<Explored> parts;  ///< The step's curve, and then each fiber.
};

struct SharedStepHooks {
  /// The result keeps it, to call it later. It must keep the problem's stage alive.
  std::function<Explored(const Subproblem&)> explore;
  std::function<void(std::size_t fibers)> on_planned;
  std::function<void()> on_finished;  ///< For each fiber.
};

/// @throws Whatever `TakeRegularStep`, tracing and exploring in turn would have thrown.
SharedStep TakeSharedStep(const Subproblem& problem, Bases& bases, const SharedStepHooks& hooks,
                          const SolverSetting& setting);

}  // namespace roadmap
