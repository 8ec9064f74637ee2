#include "engine/recursion/critical_step.h"

#include <gtest/gtest.h>

#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

constexpr RecursionShape kCriticalCanny{Strategy::kCanny, Fibers::kCritical};

TEST(CriticalFibers, CountAsDescentDoesOnRandomSurfaces) {
  for (const std::uint64_t seed : Trials(2)) {
    Random random(seed);
    const std::string problem =
        Declaration(3) + "x0^4 + x1^2 + x2^2 + (" + DensePolynomial(3, 2, random) + ")/5";
    EXPECT_EQ(ComputeComponents(problem, {.seed = seed, .shape = kCriticalCanny}).samples.size(),
              ComputeComponents(problem).samples.size())
        << problem;
  }
}

TEST(CriticalFibers, TheExactRouteGivesTheSameGraph) {
  const std::string lobes =
      "x^2 + 3*y^2 = z^2*(4 - z^2)\npoint a = (0, 1, 1)\npoint b = (0, -1, -1)";
  const CurvesAnswer numeric = ComputeCurves(lobes, {.shape = kCriticalCanny});
  const CurvesAnswer exact =
      ComputeCurves(lobes, {.solver = Solver::kGroebner, .shape = kCriticalCanny});
  EXPECT_EQ(numeric.samples.size(), 1);
  EXPECT_EQ(numeric.vertices.size(), exact.vertices.size());
  EXPECT_EQ(numeric.edges.size(), exact.edges.size());
  // Conjugate fibers are one curve over Q.
  EXPECT_LT(numeric.curves.size(), 1 + numeric.tree[2].fibers);
}

TEST(CriticalFibers, APathStaysOnTheSet) {
  const std::string problem =
      "(x^2 + y^2 + z^2 + 8)^2 = 36*(x^2 + y^2)\npoint a = (4, 0, 0)\npoint b near (-2, 0.0001, 0)";
  const PathAnswer answer =
      ComputePath(problem, "a", "b", {.step = "0.2", .shape = kCriticalCanny});
  ASSERT_GT(answer.path.size(), 30);
  for (std::size_t i = 1; i < answer.path.size(); ++i) {
    EXPECT_LE(DistanceBetween(answer.path[i - 1], answer.path[i]), 0.2);
    EXPECT_TRUE(Abs(ConstraintValues(SystemOf(problem), answer.path[i])[0]) < Power(10, -11));
  }
}

}  // namespace
}  // namespace roadmap::testing
