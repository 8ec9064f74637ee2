// Certified descents from a point to a minimum of the routing function.
//
// Each step follows the curve on which the critical system, damped as by Levenberg, equals (1 - τ)
// times its value at the start. Unlike the gradient flow, that curve is not stiff, and its Taylor
// series bends with a narrow valley. The series is only a guess: `StepProver` decides.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/descent/routing_function.h"
#include "engine/steps/step.h"

namespace roadmap {

struct Descent {
  std::vector<StepPtr> steps;
  std::size_t minimum = 0;  ///< The index of the point at which it ends.
};

/// Descends from `start` to one of `points`, among which `minima` lists all that it can reach. With
/// a `saddle`, the whole descent is proved lower than that. @throws UnluckyDraw if it stalls.
Descent Descend(const RoutingFunction& routing, const PointPtr& start, const RefinablePoint* saddle,
                const std::vector<PointPtr>& points, const Indices& minima, const Context& context);

}  // namespace roadmap
