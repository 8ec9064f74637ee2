#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

Scene SceneByRecursion(const std::string& problem) {
  return Scene(ComputeComponents(problem, {.method = Method::kRoadmap, .save = true}).scene);
}

/// Options that note whether the recursion runs.
Options Watching(bool& has_solved, const std::string& step = "") {
  return {.step = step,
          .on_progress = [&has_solved](std::string_view stage, std::size_t, std::size_t) {
            has_solved = has_solved || stage == "polar curve";
          }};
}

TEST(SkeletonMap, LabelsWithoutSolvingAgain) {
  // Two sheets with the same signs, and a point between them.
  const Scene scene =
      SceneByRecursion("variables x, y, z\n(z^2 - x^2 - y^2 - 1)*(x^2 + y^2 + z^2) = 0");
  bool has_solved = false;
  std::vector<QueryPoint> points = {
      {"origin", {"0", "0", "0"}}, {"up", {"0", "0", "1"}}, {"down", {"0", "0", "-1"}}};
  for (const std::uint64_t seed : Trials(12)) {
    Random random(seed);
    const auto x = static_cast<double>(random.NonZero(900)) / 100;
    const auto y = static_cast<double>(random.NonZero(900)) / 100;
    const double z = std::sqrt(x * x + y * y + 1) * (seed % 2 == 0 ? 1 : -1);
    points.push_back({"p", {std::to_string(x), std::to_string(y), std::to_string(z)}});
  }
  const std::vector<PlacedPoint> labels = scene.Label(points, Watching(has_solved)).points;
  EXPECT_EQ(labels[0].component + labels[1].component + labels[2].component, 3);
  for (std::size_t i = 3; i < labels.size(); ++i)
    EXPECT_EQ(labels[i].component, labels[Doubles(points[i].coordinates)[2] > 0 ? 1 : 2].component);
  EXPECT_FALSE(has_solved);
}

TEST(SkeletonMap, CrossesASingularPointWithoutSolvingAgainUnlessTheStepIsTiny) {
  const Scene scene = SceneByRecursion("variables x, y\ny^2 = x^2*(x + 1)");
  for (const auto& [scale, step] :
       {std::pair<std::string, std::string>{"1", "0.05"}, {"1e-6", "2e-7"}}) {
    bool has_solved = false;
    const PathAnswer answer = scene.Path({"a", {scale, scale == "1" ? "1.4142" : scale}},
                                         {"b", {scale, scale == "1" ? "-1.4142" : "-" + scale}},
                                         Watching(has_solved, step));
    EXPECT_EQ(std::ranges::count(answer.path, Coordinates{"0", "0"}), 1);
    for (std::size_t i = 1; i < answer.path.size(); ++i)
      EXPECT_LE(DistanceBetween(answer.path[i - 1], answer.path[i]), std::stod(step));
    EXPECT_EQ(has_solved, scale != "1");
    EXPECT_EQ(answer.certainty, Certainty::kMonteCarlo);
  }
}

TEST(SkeletonMap, GoesRoundAHoleOnProvedSteps) {
  const Scene scene = SceneByRecursion("variables x, y\nx^2 + y^2 = 1\nx < 0.99");
  bool has_solved = false;
  const PathAnswer answer =
      scene.Path({"a", {"0.96", "0.28"}}, {"b", {"0.96", "-0.28"}}, Watching(has_solved));
  EXPECT_NEAR(std::stod(answer.length), 5.72, 0.5);
  EXPECT_EQ(answer.certainty, Certainty::kProved);
  EXPECT_FALSE(has_solved);
}

}  // namespace
}  // namespace roadmap::testing
