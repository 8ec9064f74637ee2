#include "engine/geometry/lagrange_system.h"

#include <gtest/gtest.h>

#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

using LagrangeSystems = WithSetting;

// Examples 3.2, 5.2 and 5.5 of Safey El Din and Schost's "A nearly optimal algorithm".
TEST_F(LagrangeSystems, HaveThePapersTypesAndEquations) {
  const std::string variables = "variables x1, x2, x3, x4, x5, x6";
  const std::string f = "\nx1^2 + x4^2 + x5^2 - 1\nx2*x3 + x1*x6 + x3*x5 - 1\n";
  Matrix<Rational> identity(6, std::vector<Rational>(6));
  for (std::size_t i = 0; i < 6; ++i) identity[i][i] = 1;
  const LagrangeSystem first = LagrangeSystem(SystemOf(variables + f).equations, identity)
                                   .Polar(3, std::vector<Rational>{2, -1});
  EXPECT_EQ(first.type().ToText(), "(1, (6, 2), (2, 4), 0)");
  EXPECT_TRUE(
      first.Expand(context_).equations ==
      SystemOf(variables + ", a, b" + f + "2*a*x4\n2*a*x5 + b*x3\nb*x1\n2*a - b - 1").equations);
  EXPECT_EQ(DimensionOf(first.Expand(context_), setting_), 2);
  const LagrangeSystem second = first.Polar(2, std::vector<Rational>{3, 1, 4, 1, 5, 9});
  EXPECT_EQ(second.type().ToText(), "(2, (6, 2, 6), (2, 4, 7), 0)");
  EXPECT_EQ(second.Expand(context_).equations.size(), 13);
  EXPECT_EQ(second.Fiber(std::vector<Rational>{1}).type().ToText(), "(2, (6, 2, 6), (2, 4, 7), 1)");
  EXPECT_TRUE(first.type().DegreeBound(2) == Rational(7 * 4) * Power(8, 4));
}

}  // namespace
}  // namespace roadmap::testing
