#include "engine/determinantal/isolated_points.h"

#include <gtest/gtest.h>

#include "tests/support/ranks.h"

namespace roadmap::testing {
namespace {

TEST(IsolatedPoints, AreToldFromPointsOnCurves) {
  // A circle, a triple point at the origin, and simple points at (±√2, 0).
  const std::string problem = "let c = x^2 + y^2 - 1\nc*x^3*(x^2 - 2)\nc*y";
  EXPECT_EQ(AgreedAnswer(problem, SolutionKind::kIsolated).complex, 3);
  EXPECT_EQ(AgreedAnswer(problem, SolutionKind::kSimple).complex, 2);
  // A point embedded in a line is not isolated, though several paths end there.
  EXPECT_EQ(AgreedAnswer("x^2\nx*y^3", SolutionKind::kIsolated).complex, 0);
  EXPECT_EQ(AgreedAnswer("rank [[x, y], [2*x, 2*y], [x, y]] < 2", SolutionKind::kIsolated).complex,
            0);
}

TEST(IsolatedPoints, SurviveBesideASurfaceWithAnySolver) {
  for (const std::uint64_t seed : Trials(2)) {
    Random random(seed);
    const std::string change = AffineChange({"x", "y", "z"}, random);
    // More equations than variables; the point (1, 2, 3) is double.
    const std::string points = "(x - 1)^2*(x^2 - 3)\n@(y - 2*x)\n@(z - 3)\n@(z - 3)*(y - x)";
    std::string beside = "@" + points;
    std::string alone = points;
    std::erase(alone, '@');
    for (std::size_t at = 0; (at = beside.find('@')) != std::string::npos;) {
      beside.replace(at, 1, "(x*y - z)*");
    }
    for (const SolutionKind kind : {SolutionKind::kIsolated, SolutionKind::kSimple}) {
      const SolveAnswer expected = SolvedBy(Solver::kGroebner, change + alone, kind);
      EXPECT_EQ(expected.complex, kind == SolutionKind::kSimple ? 2 : 3);
      for (const Solver solver : {Solver::kAuto, Solver::kGroebner, Solver::kNumeric}) {
        ExpectSamePoints(SolvedBy(solver, change + beside, kind), expected);
      }
    }
  }
}

TEST(IsolatedPoints, AreNoneWithTooFewEquations) {
  EXPECT_EQ(SolvedBy(Solver::kAuto, "x^2 + y^2 = 0", SolutionKind::kIsolated).complex, 0);
  EXPECT_EQ(SolvedBy(Solver::kAuto, "variables x\n0 = 0", SolutionKind::kSimple).complex, 0);
  EXPECT_EQ(SolvedBy(Solver::kAuto, "variables x\n0 = 1", SolutionKind::kSimple).complex, 0);
}

}  // namespace
}  // namespace roadmap::testing
