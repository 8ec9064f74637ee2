#include <gtest/gtest.h>

#include <numbers>

#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

/// Checks a path from a to b against the problem, and returns it.
std::vector<Coordinates> CheckedPath(const std::string& problem, const std::string& step) {
  const PathAnswer answer =
      ComputePath(problem, "a", "b", {.step = step, .method = Method::kRoadmap});
  EXPECT_EQ(answer.connectivity, Connectivity::kConnected);
  EXPECT_EQ(answer.path.at(0), answer.points[0].coordinates);
  EXPECT_EQ(answer.path.back(), answer.points[1].coordinates);
  const System system = SystemOf(problem);
  for (std::size_t i = 1; i < answer.path.size(); ++i) {
    EXPECT_LE(DistanceBetween(answer.path[i - 1], answer.path[i]), std::stod(step));
    for (const Rational& value : ConstraintValues(system, answer.path[i])) {
      EXPECT_TRUE(Abs(value) < Power(10, -12));
    }
  }
  return answer.path;
}

TEST(RoadmapPath, PassesThroughTheApexOfACone) {
  const auto path =
      CheckedPath("x^2 + y^2 = z^2\npoint a = (3, 4, 5)\npoint b = (0, 1, -1)", "0.1");
  EXPECT_EQ(std::ranges::count(path, Coordinates{"0", "0", "0"}), 1);
}

TEST(RoadmapPath, PassesThroughAnIrrationalSingularPoint) {
  const auto path = CheckedPath(
      "variables x, y, z\ny^2 + z^2 = (x^2 - 2)^2\npoint a = (0, 2, 0)\npoint b = (2, 0, -2)",
      "0.1");
  EXPECT_EQ(std::ranges::count(path, Coordinates{"1.414213562373095", "0", "0"}), 1);
}

TEST(RoadmapPath, JoinsPointsGivenApproximately) {
  EXPECT_GT(CheckedPath("x^2 + y^2 + z^2 = 3\npoint a near (1.732, 0, 0)\n"
                        "point b near (-1, -1.0001, 1)",
                        "0.25")
                .size(),
            15);
}

TEST(RoadmapPath, IsEmptyAcrossAGapThatDoublesCannotSee) {
  const PathAnswer answer =
      ComputePath("x^2 - y^2 = 1e-60\npoint a = (1e-30, 0)\npoint b = (-1e-30, 0)", "a", "b",
                  {.method = Method::kRoadmap});
  EXPECT_EQ(answer.connectivity, Connectivity::kDisconnected);
  EXPECT_TRUE(answer.path.empty());
}

TEST(RoadmapPath, IsShortenedAndProvedUnlessItCrossesASingularPoint) {
  const Options options{.method = Method::kRoadmap};
  const PathAnswer smooth = ComputePath(
      "x^2 + y^2 + z^2 = 9\npoint a = (3, 0, 0)\npoint b = (0, 0, 3)", "a", "b", options);
  EXPECT_LT(std::stod(smooth.length), 1.2 * 3 * std::numbers::pi / 2);
  EXPECT_EQ(smooth.certainty, Certainty::kProved);
  const PathAnswer crossing =
      ComputePath("x^2 + y^2 = z^2\npoint a = (3, 4, 5)\npoint b = (0, 1, -1)", "a", "b", options);
  EXPECT_LT(std::stod(crossing.length), 1.3 * 6 * std::numbers::sqrt2);
  EXPECT_EQ(crossing.certainty, Certainty::kMonteCarlo);
}

}  // namespace
}  // namespace roadmap::testing
