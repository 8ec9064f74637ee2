#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

constexpr const char* kRing = "(x^2 + y^2 + z^2 + 3)^2 = 16*(x^2 + y^2)\n";

std::vector<std::int64_t> EulerOf(const std::string& problem) {
  std::vector<std::int64_t> euler =
      ComputeComponents(problem, {.method = Method::kDescent}).euler_characteristics;
  std::ranges::sort(euler);
  return euler;
}

std::string ReasonFor(const std::string& problem, Method method) {
  const std::optional<Error> error =
      ErrorOf([&] { ComputeComponents(problem, {.method = method}); });
  return error ? error->reason() : "answered";
}

TEST(Descent, GivesKnownEulerCharacteristics) {
  using List = std::vector<std::int64_t>;
  EXPECT_EQ(EulerOf("x^2 + y^2 + z^2 = 1"), List{2});
  EXPECT_EQ(EulerOf(kRing), List{0});
  EXPECT_EQ(EulerOf("(x^2 - 1)^2 + (y^2 - 1)^2 + (z^2 - 1)^2 = 3/2"), List{-8});
  EXPECT_EQ(EulerOf("1 < x^2 + y^2 + z^2 < 4"), List{2});
  EXPECT_EQ(EulerOf("x^2 + y^2 != 1"), (List{0, 1}));
  EXPECT_EQ(EulerOf("x^2 + y^2 + z^2 = 1\nu^2 + v^2 + w^2 = 1"), List{4});
  EXPECT_EQ(EulerOf("((x^2 + y^2 + z^2 + 3)^2 - 16*(x^2 + y^2))*(4*x^2 + 4*y^2 + 4*z^2 - 1) = 0"),
            (List{0, 2}));
}

TEST(Descent, AgreesWithTheRecursion) {
  for (const std::uint64_t seed : Trials(24)) {
    Random random(seed);
    const std::size_t variables = seed % 3 == 0 ? 3 : 2;
    std::string problem = Declaration(variables) +
                          DensePolynomial(variables, variables == 3 ? 3 : 4 + seed % 2, random);
    if (seed % 3 == 1)
      problem += "\n" + DensePolynomial(2, 2, random) + (seed % 2 == 0 ? " > 0" : " != 0");
    if (seed % 6 == 2) problem += " < 0";
    SCOPED_TRACE(problem);
    const ComponentsAnswer recursion =
        ComputeComponents(problem, {.seed = seed, .method = Method::kRoadmap});
    const ComponentsAnswer descent =
        ComputeComponents(problem, {.seed = seed, .method = Method::kDescent, .save = true});
    ASSERT_EQ(descent.samples.size(), recursion.samples.size());
    // The recursion's samples must fall on as many different components of the other's.
    const Scene scene(descent.scene);
    std::vector<QueryPoint> samples;
    for (const Coordinates& sample : recursion.samples) samples.push_back({"sample", sample});
    std::set<std::size_t> labels;
    for (const PlacedPoint& point : scene.Label(samples).points) labels.insert(point.component);
    EXPECT_EQ(labels.size(), samples.size());
    EXPECT_EQ(scene.Verify().components, samples.size());
  }
}

TEST(Descent, PassesNecksAndStopsAtGaps) {
  for (const std::string shape : {"y^2 + x^4 - x^2 < ", "y^2 + z^2 + x^4 - x^2 = "}) {
    const std::string ends = shape.find('z') == std::string::npos
                                 ? "\npoint a = (0.1, -0.7)\npoint b = (0.2, 0.7)"
                                 : "\npoint a near (0.48, 0, -0.6)\npoint b near (0, 0.48, 0.8)";
    const std::string open = shape + "1e-60" + ends;
    const PathAnswer path =
        ComputePath(open, "a", "b", {.step = "0.1", .method = Method::kDescent, .save = true});
    ASSERT_EQ(path.connectivity, Connectivity::kConnected) << shape;
    EXPECT_TRUE(std::ranges::any_of(
        path.path, [](const Coordinates& p) { return std::abs(Doubles(p).back()) < 1e-25; }));
    EXPECT_GT(Scene(path.scene).Verify().steps, 0);
    EXPECT_EQ(
        ComputePath(shape + "-1e-60" + ends, "a", "b", {.method = Method::kDescent}).connectivity,
        Connectivity::kDisconnected);
  }
}

TEST(Descent, FollowsAThinCurvedChannel) {
  const PathAnswer answer = ComputePath(
      "variables x, y\n0 < y - x^2 < 1e-20\npoint a = (-1, 1 + 1e-21)\npoint b = (1, 1 + 1e-21)",
      "a", "b", {.method = Method::kDescent});
  ASSERT_EQ(answer.connectivity, Connectivity::kConnected);
  for (const PathAnswer::Clearance& clearance : answer.clearances)
    EXPECT_GT(std::stod(clearance.least), 0);
  EXPECT_NEAR(std::stod(answer.length), 2.958, 0.3);
}

TEST(Descent, RefusesWhatItsHypothesesExclude) {
  EXPECT_EQ(ReasonFor("x^2 + y^2 = z^2", Method::kDescent), "SINGULAR_POINTS");
  EXPECT_EQ(ComputeComponents("x^2 + y^2 = z^2").samples.size(), 1);
  EXPECT_EQ(EulerOf("x^2 + y^2 = z^2\nz != 0").size(), 2);
  EXPECT_EQ(EulerOf("x*y = 0\nx + y > 1\nx + y + z > 0").size(), 2);
  EXPECT_EQ(ComputeComponents("x^2 + y^2 = z^2\nz > -1").samples.size(), 1);
  EXPECT_EQ(ComputeComponents("x^2 + y^2 = 1\nx^2 + y^2 + z = 1\nz = 0\ny^2 > 1/4").samples.size(),
            2);
  EXPECT_EQ(ReasonFor("x >= 0\ny >= 0\nx + y <= 0", Method::kDescent), "DEPENDENT_BOUNDARY");
  EXPECT_EQ(ReasonFor("x^2 + y^2 <= 0", Method::kDescent), "DEPENDENT_BOUNDARY");
  EXPECT_EQ(ReasonFor("x^2 + y^2 = 1\nx >= 1", Method::kDescent), "DEPENDENT_BOUNDARY");
  EXPECT_EQ(ReasonFor("x >= 0\nx <= 0", Method::kDescent), "DEPENDENT_BOUNDARY");
  EXPECT_EQ(ReasonFor("x^2 + y^2 <= 1", Method::kRoadmap), "CLOSED_INEQUALITY");
  EXPECT_EQ(ComputeComponents("x^2 + y^2 = 1\n1 < 0").samples.size(), 0);
}

TEST(Descent, RefusesAPointWithTheConstraintThatItBreaks) {
  for (const char* point : {"= (0.6, 0.8)", "near (0.6, 0.8001)"}) {
    const Error error =
        ErrorOf([&] {
          ComputeComponents(std::string("x^2 + y^2 = 1\nx > -1/2\ny < 1/2\npoint a ") + point);
        }).value();
    EXPECT_EQ(error.reason(), "POINT_BREAKS_INEQUALITY");
    EXPECT_NE(std::string(error.what()).find("on line 3"), std::string::npos);
  }
}

TEST(Descent, StartsFromAClosedBoundary) {
  const PathAnswer answer = ComputePath(
      "x^2 + y^2 + z^2 = 1\nz >= 1/3\nx >= 0\npoint a = (2/3, 2/3, 1/3)\npoint b near (0, "
      "-0.94281, 0.33333)",
      "a", "b", {.step = "0.05", .method = Method::kDescent});
  ASSERT_EQ(answer.connectivity, Connectivity::kConnected);
  for (std::size_t i = 1; i < answer.path.size(); ++i) {
    EXPECT_LE(DistanceBetween(answer.path[i - 1], answer.path[i]), 0.05);
    EXPECT_GE(Doubles(answer.path[i])[2], 1.0 / 3 - 1e-16);
  }
}

TEST(Descent, ComesBackFromVeryFarAway) {
  const ComponentsAnswer answer = ComputeComponents(
      "x*y = 2\npoint far = (2e150, 1e-150)\npoint b = (1, 2)\npoint other = (-1e-150, -2e150)",
      {.method = Method::kDescent});
  EXPECT_EQ(answer.points[0].component, answer.points[1].component);
  EXPECT_NE(answer.points[0].component, answer.points[2].component);
}

TEST(Descent, CitesALineOnce) {
  const std::string message =
      ErrorOf([] { ComputeComponents("x >= 0, y >= 0, x + y <= 0", {.method = Method::kDescent}); })
          .value()
          .what();
  EXPECT_NE(message.find("of line 1;"), std::string::npos) << message;
}

}  // namespace
}  // namespace roadmap::testing
