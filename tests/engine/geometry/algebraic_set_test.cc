#include "engine/geometry/algebraic_set.h"

#include <gtest/gtest.h>

#include "engine/geometry/polar.h"
#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

using AlgebraicSets = WithSetting;

TEST_F(AlgebraicSets, FindsRealSingularPointsOnceRepeatedFactorsAreDropped) {
  EXPECT_EQ(SetOf("(x^2 + y^2 - 1)^3").singular_points().size(), 0);
  EXPECT_EQ(SetOf("(x^2 - 2)^2 - y^2").singular_points().size(), 2);
  EXPECT_EQ(SetOf("x^2 + y^2 = z^2").dimension(), 2);
}

TEST_F(AlgebraicSets, KeepTheCriticalPointsOnWhichAnUnluckyGuardVanishes) {
  // The ellipsoid meets the second factor in a complex curve, so the set needs a guard.
  const std::string problem = "variables x, y, z\n(x^2 + 2*y^2 + 3*z^2 - 1)*(x^2 + y^2 + z^2 + 1)";
  const Polynomial f = SystemOf(problem).equations[0];
  // This minor is zero at both extremes of x.
  setting_.forced_guard = f.Derivative(1);
  const AlgebraicSet set = SetOf(problem);
  ASSERT_TRUE(set.RemovesSingularPoints());
  EXPECT_EQ(CriticalPoints(set, {}, Polynomial::Variable(0), setting_).value().size(), 2);
}

}  // namespace
}  // namespace roadmap::testing
