#include "engine/geometry/critical_count.h"

#include <gtest/gtest.h>

#include "engine/geometry/polar.h"
#include "engine/polynomials/jacobian.h"
#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

using CriticalCounts = WithSetting;

TEST_F(CriticalCounts, AreReachedByADenseCubicCurve) {
  Random random(1);
  const Polynomial cubic = SystemOf(Declaration(2) + DensePolynomial(2, 3, random)).equations[0];
  for (const Polynomial& objective : {InPlane("17*x - 29*y"), InPlane("(x - 17)^2 + (y - 29)^2")}) {
    const System critical{Joined({cubic}, DependentGradients({cubic, objective}, 2, context_)), 2};
    const auto count = static_cast<slong>(CountSolutions(critical, setting_).value());
    EXPECT_EQ(count, objective.Degree() == 1 ? 6 : 9);
    EXPECT_TRUE(CriticalPointBound({objective.Degree(), {3}}, 2) == count);
  }
}

TEST_F(CriticalCounts, OfAFiniteSystemAreBezoutsOfTheHighestDegrees) {
  EXPECT_TRUE(CriticalPointBound({2, {2, 5, 3}}, 2) == 15);
  EXPECT_EQ(PredictedCriticalPoints({InPlane("x^3 + y^3 - 1"), InPlane("1")}, 2), 0);
}

}  // namespace
}  // namespace roadmap::testing
