// What one step of the recursion takes, and what it gives.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/recursion/curve_graph.h"
#include "engine/recursion/fiber.h"
#include "engine/recursion/stage.h"

namespace roadmap {

/// Asks for a roadmap of a fiber through its landmarks.
struct Subproblem {
  const Stage* stage;
  Fiber fiber;
  /// Under a shared flag, where the parent's curve crosses it. They are critical points of its
  /// height.
  std::optional<std::vector<AlgebraicPointPtr>> entries = std::nullopt;
};

/// The roadmap is the curve, if there is one, and the children's roadmaps.
struct StepResult {
  std::vector<AlgebraicPointPtr> critical;  ///< The real ones that are not landmarks.
  std::size_t complex_critical = 0;         ///< 0 if they were not solved for.
  std::optional<Fiber> curve;
  std::vector<Mark> marks;  ///< On the curve.
  std::vector<Subproblem> children;
};

}  // namespace roadmap
