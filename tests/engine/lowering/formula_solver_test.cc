#include <cmath>

#include "engine/arithmetic/matrix.h"
#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

/// The real solutions, to six decimals.
Matrix<double> RealOf(const std::string& text) {
  Matrix<double> points;
  for (const Coordinates& point : SolveSystem(text).real) {
    for (double& x : points.emplace_back(Doubles(point))) x = std::round(x * 1e6) / 1e6;
  }
  return points;
}

using Points = Matrix<double>;

TEST(FormulaSolver, FiltersByInequalitiesExactly) {
  const std::string cubic = "x^3 - 2x = 0\ny = x^2\n";
  EXPECT_EQ(SolveSystem(cubic + "x > 0").complex, 3);
  EXPECT_EQ(RealOf(cubic + "x > 0"), (Points{{1.414214, 2}}));
  EXPECT_EQ(RealOf(cubic + "y < 2"), (Points{{0, 0}}));
  EXPECT_EQ(RealOf(cubic + "x >= sqrt(2) or y = 0"), (Points{{0, 0}, {1.414214, 2}}));
  EXPECT_EQ(RealOf(cubic + "abs(x) > sqrt(y)"), Points());
  EXPECT_EQ(SolveSystem(cubic + "x > 1.4142135623730950487").real.at(0).at(0).substr(0, 21),
            "1.4142135623730950488");
}

TEST(FormulaSolver, TakesEachRootWithItsSign) {
  EXPECT_EQ(RealOf("sqrt(x) = x - 2"), (Points{{4}}));
  EXPECT_EQ(RealOf("cbrt(x) = x"), (Points{{-1}, {0}, {1}}));
  EXPECT_EQ(RealOf("abs(x) + abs(y) = 3\nmax(x, y) = 2"),
            (Points{{-1, 2}, {1, 2}, {2, -1}, {2, 1}}));
  EXPECT_TRUE(SolveSystem("sqrt(x) = x - 2").is_real_only);
}

TEST(FormulaSolver, CountsComplexSolutionsWhereThatHasAMeaning) {
  EXPECT_EQ(SolveSystem("(x^3 - 1)/(x - 1) = 0").complex, 2);
  EXPECT_EQ(SolveSystem("x^3 = sqrt(2)").complex, 3);
  EXPECT_EQ(SolveSystem("x^2 = 1 or x^3 = 1").complex, 4);
  EXPECT_EQ(SolveSystem("angles p, q\np + q = pi/2\n2cos(p) = 1").complex, 2);
  EXPECT_EQ(RealOf("x^2 = 1 or x^3 = 1"), (Points{{-1}, {1}}));
}

TEST(FormulaSolver, ListsEachTurnWithinTheLimits) {
  EXPECT_EQ(RealOf("angles q\ncos(q) = 0\n-90° <= q < 450°"),
            (Points{{-1.570796}, {1.570796}, {4.712389}}));
  EXPECT_EQ(RealOf("angles q\nsin(q/2) = 1\n-10 < q < 10"), (Points{{-9.424778}, {3.141593}}));
  EXPECT_EQ(RealOf("angles q\ncos(q + pi/6) = 1"), (Points{{-0.523599}}));
  EXPECT_EQ(RealOf("angles p, q\n0 <= p <= 9\n-1 <= q <= 7\np + q = pi\nsin(p) = 1"),
            (Points{{1.570796, 1.570796}}));
}

TEST(FormulaSolver, LeavesOutSolutionsThatAStrictInequalityExcludes) {
  EXPECT_EQ(RealOf("x*(x + y - 3) = 0\nx*(x - y - 1) = 0\nx > 0"), (Points{{2, 1}}));
  EXPECT_EQ(ErrorOf([] { SolveSystem("abs(x) = y\nx > 0"); })->reason(), "NOT_FINITE");
}

TEST(FormulaSolver, ParametrizesInTheDeclaredVariables) {
  const FiniteSet exact =
      SolveSystem("x = 1/y\ny = sqrt(3)", {.exact = true}).parametrization.value();
  EXPECT_EQ(exact.v.size(), 2);
  EXPECT_EQ(ParsePolynomialInT(exact.q).Degree(), 2);
}

}  // namespace
}  // namespace roadmap::testing
