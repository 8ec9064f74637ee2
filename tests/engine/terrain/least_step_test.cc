#include "engine/terrain/least_step.h"

#include <gtest/gtest.h>

namespace roadmap::cells {
namespace {

TEST(GuessRise, FindsTheWayAlongANeck) {
  const std::vector<Interval> gradients = {0.6, 0.8, -0.6 - 0.8e-11, -0.8 + 0.6e-11};
  Direction d{};
  ASSERT_TRUE(GuessRise(2, gradients, {}, d));
  EXPECT_GT((gradients[0] * d[0] + gradients[1] * d[1]).low, 0);
  EXPECT_GT((gradients[2] * d[0] + gradients[3] * d[1]).low, 0);
}

TEST(GuessRise, FindsNoneInATriangleOrThroughAFace) {
  Direction d{};
  EXPECT_FALSE(GuessRise(2, std::vector<Interval>{1, 0, 0, 1, -1, -1}, {}, d));
  const std::vector<Interval> wedge = {1, 1, 1, -1};
  EXPECT_TRUE(GuessRise(2, wedge, {.up = 2}, d));
  EXPECT_FALSE(GuessRise(2, wedge, {.up = 1}, d));
}

}  // namespace
}  // namespace roadmap::cells
