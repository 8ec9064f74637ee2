#include <gtest/gtest.h>

#include "tests/support/claims.h"
#include "tests/support/formulas.h"
#include "tests/support/problems.h"
#include "tests/support/scenes.h"

namespace roadmap::testing {
namespace {

const Options kByStructure = {.method = Method::kStructure, .save = true};

/// Through a saved scene, which must verify and put each sample on its own component.
std::size_t CountByStructure(const std::string& problem, const Options& options = kByStructure) {
  const ComponentsAnswer answer = ComputeComponents(problem, options);
  EXPECT_EQ(answer.method, Method::kStructure) << problem;
  const Scene scene(answer.scene);
  EXPECT_EQ(scene.Verify().components, answer.samples.size()) << problem;
  for (std::size_t i = 0; i < answer.samples.size(); ++i)
    EXPECT_EQ(scene.Label({{"sample", answer.samples[i]}}).points[0].component, i) << problem;
  return answer.samples.size();
}

/// @pre The set has no equation, or its printed points meet it exactly.
void ExpectPathInSet(const std::string& problem) {
  const PathAnswer answer =
      ComputePath(problem, "a", "b", {.step = "0.1", .method = Method::kStructure});
  ASSERT_EQ(answer.connectivity, Connectivity::kConnected) << problem;
  const Formula formula = FormulaOf(problem);
  EXPECT_EQ(answer.path.front(), answer.points[0].coordinates);
  EXPECT_EQ(answer.path.back(), answer.points[1].coordinates);
  for (std::size_t k = 1; k < answer.path.size(); ++k) {
    EXPECT_LE(DistanceBetween(answer.path[k - 1], answer.path[k]), 0.1) << problem;
    EXPECT_TRUE(IsInSet(formula, PointOf(answer.path[k]))) << problem;
  }
}

TEST(Structure, CountsAnyFormulaInOneVariable) {
  EXPECT_EQ(CountByStructure("(x - 1)^2*(x^2 - 2)^3*(x + 5)^4 >= 0"), 3);
  EXPECT_EQ(CountByStructure("(x^2 - 2)*(x^2 - 2 - 1e-60) = 0"), 4);
  EXPECT_EQ(CountByStructure("abs(x - 1) + sqrt(x) >= 1.1 or 1/x = 1"), 3);
  EXPECT_EQ(CountByStructure("x != sqrt(2)\nx^2 != 2\nsqrt(1 + sqrt(x + 3)) < 9"), 3);
  EXPECT_EQ(CountByStructure("x^900 - 3*x + 1 > 0"), 2);
  ExpectPathInSet("x^3 - x >= 0\npoint a = (-1)\npoint b near (0.0001)");
}

TEST(Structure, PlacesPointsOnALineExactly) {
  const std::string set = "x^2 <= 2 or x > 3\n";
  const auto reason = [&](const char* point) {
    return ErrorOf([&] { ComputeComponents(set + point, kByStructure); }).value().reason();
  };
  EXPECT_EQ(ComputeComponents(set + "point a = (sqrt(2))", kByStructure).points[0].component, 0);
  EXPECT_EQ(reason("point a = (3)"), "POINT_BREAKS_INEQUALITY");
  EXPECT_EQ(reason("point a near (2.9999)"), "POINT_BREAKS_INEQUALITY");
}

TEST(Structure, TakesDegeneratePolyhedra) {
  const std::string pyramid = "variables x, y, z\nz + x <= 1\nz - x <= 1\nz + y <= 1\nz - y <= 1\n";
  EXPECT_EQ(CountByStructure(pyramid), 1);
  EXPECT_EQ(ComputeComponents(pyramid + "z >= 1", kByStructure).samples,
            (std::vector<Coordinates>{{"0", "0", "1"}}));
  EXPECT_EQ(CountByStructure(pyramid + "z > 1"), 0);
  EXPECT_EQ(CountByStructure("x <= y\ny <= z\nz <= x\n3*x + w = 1"), 1);
  ExpectPathInSet(pyramid + "point a near (0.0001, 0, 1.0004)\npoint b = (1, 1, 0)");
}

TEST(Structure, PeelsVariablesOffAndLiftsPaths) {
  EXPECT_EQ(CountByStructure("z = x*y\nw*z = 1"), 4);
  EXPECT_EQ(CountByStructure("x^2 - y^2 = 1\nz = x^3 + y\nz < w < z + x^2"), 2);
  EXPECT_EQ(CountByStructure("x^600 - 5*y^420 > 1"), 2);
  EXPECT_EQ(CountByStructure("(x + y)^90 - (2*x - y - 1)^70 = 1"), 2);
  // The closed bound on y gives way to the strict one between the ends.
  ExpectPathInSet("variables x, y\ny >= 0\ny > 1 - x^2\npoint a = (-2, 0)\npoint b = (2, 0)");
  ExpectPathInSet("variables x, y\ny > x^3\npoint a = (0, 0.5)\npoint b = (1, 2.5)");
  ExpectPathInSet("variables x, y\nx^31 + y^31 > 1\npoint a = (-1, 2)\npoint b = (2, -1)");
}

TEST(Structure, AgreesWithDescent) {
  std::size_t compared = 0;
  for (const std::uint64_t seed : Trials(10)) {
    Random random(seed);
    std::string text = "variables x, y, z\nz*(1 + y^2) = " + SparsePolynomial(2, random);
    text += "\n" + SparsePolynomial(3, random) + " > 0";
    std::size_t count = 0;
    if (ErrorOf(
            [&] { count = ComputeComponents(text, {.method = Method::kDescent}).samples.size(); }))
      continue;
    EXPECT_EQ(ComputeComponents(text, kByStructure).samples.size(), count) << text;
    ++compared;
  }
  EXPECT_GT(compared, 5);
}

TEST(Structure, EndsEveryCommandEarlyOnAnEmptySet) {
  const std::string problem =
      "u^9 + u*v^7 + v^2*w^8 + w^9*u = 1\ny^70 + x^3*y = x^2\nx^2 + y^2 < 0";
  EXPECT_EQ(CountByStructure(problem, {.save = true}), 0);
  EXPECT_TRUE(ComputeCurves(problem).curves.empty());
  EXPECT_TRUE(SamplePoints(problem, {.exact = true}).samples.empty());
  EXPECT_EQ(ComputePicture(problem, "", "").components, 0);
}

TEST(Structure, RefusesWhatHasNoneAndScenesThatClaimTooMuch) {
  EXPECT_EQ(
      ErrorOf([] { ComputeComponents("x^2 - y^2 + x*y^3 + x^3*y = 1", kByStructure); })->reason(),
      "NO_STRUCTURE");
  const auto with_factor = [](const std::string& problem, const std::string& words) {
    return FaultIn(WithChecksum("roadmap-scene 2\nsplit 2\nproblem " +
                                std::to_string(problem.size()) + "\n" + problem + "\n" + words +
                                "\n"));
  };
  EXPECT_FALSE(with_factor("x^2 + y^2 < 1", "convex 0.5 0"));
  EXPECT_TRUE(with_factor("x^2 + y^2 < 1", "convex 2 0"));
  EXPECT_TRUE(with_factor("x^2 + y^2 < 1", "empty"));
  EXPECT_TRUE(with_factor("x^2 + y^2 < 1", "unsolved"));
  EXPECT_TRUE(with_factor("x^2 - y^2 > 1", "convex 2 0"));
  EXPECT_TRUE(with_factor("x^2 > 1", "intervals 2 2 -2"));
  const std::string layered = ComputeComponents("x*y = 1", kByStructure).scene;
  EXPECT_EQ(FaultIn(Forged(layered, "sign", 4, "2"))->reason(), "VERIFICATION_FAILED");
}

}  // namespace
}  // namespace roadmap::testing
