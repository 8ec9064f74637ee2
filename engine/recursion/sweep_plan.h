// Where one node of the recursion cuts its fiber.
//
// Between each two critical or singular values of the height there is a regular level, and one more
// above the last if the fiber is unbounded; each landmark has its exact level. A control point's
// level is regular, and so also serves as one. A fiber that is itself a curve needs no recursion,
// and is cut only where tracing has to stop: beside singular points and at the top.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/recursion/curve_graph.h"
#include "engine/recursion/fiber.h"

namespace roadmap {

struct Level {
  Fiber fiber;
  std::size_t rank;
  Barrier below = {};
  Barrier above = {};
};

struct SweepPlan {
  /// The critical points and, in a fiber that is a curve, the control points.
  std::vector<Mark> marks;
  std::vector<Level> levels;  ///< From the lowest up.
};

struct SweepKind {
  bool is_curve;
  bool is_bounded;
};

/// @throws UnluckyDraw if `height` does not separate the critical points and the landmarks.
SweepPlan PlanSweep(const Fiber& fiber, const std::vector<AlgebraicPointPtr>& critical,
                    const Polynomial& height, SweepKind kind, Bases& bases,
                    const SolverSetting& setting);

}  // namespace roadmap
