#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

TEST(Products, MoveTheirFactorsTogether) {
  const PathAnswer answer =
      ComputePath("a^2 + b^2 = 1\nc^2 + d^2 = 1\npoint p = (1, 0, 1, 0)\npoint q = (0, 1, -1, 0)",
                  "p", "q", {.step = "0.1"});
  EXPECT_NEAR(std::stod(answer.length), std::hypot(std::numbers::pi / 2, std::numbers::pi), 0.35);
  for (std::size_t i = 1; i < answer.path.size(); ++i)
    EXPECT_LE(DistanceBetween(answer.path[i - 1], answer.path[i]), 0.1);
  EXPECT_EQ(ComputeComponents("a*b*c*d*e*f*g*h*i*j != 0").samples.size(), 1024);
}

}  // namespace
}  // namespace roadmap::testing
