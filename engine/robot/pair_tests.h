// The tests that a rig needs, in the order in which the sweep kernel runs them.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/robot/rig.h"
#include "engine/robot/sweep_kernel.h"

namespace roadmap::robots {

/// A joint between two bodies.
struct Lever {
  std::size_t body = 0;  ///< The one that it moves.
  /// No point of the far body is ever further than this from the axis; 1 if the joint slides.
  double reach = 0;
};

struct PairTests {
  /// @throws Error if there are too many pairs.
  explicit PairTests(const Rig& rig);

  std::vector<Bound> bounds;
  std::vector<PairTest> tests;
  std::size_t moving = 0;  ///< The tests after these are within one body, so they never change.
  /// The joints from a test's second body to its first.
  std::vector<std::vector<Lever>> chains;
  /// For each variable, a bound on how fast it moves any point.
  std::vector<double> speeds;
};

}  // namespace roadmap::robots
