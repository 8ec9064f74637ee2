#include "engine/solve/circle_multipliers.h"

#include <gtest/gtest.h>

#include "engine/groebner/dimension.h"
#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

using CircleMultipliers = WithSetting;

TEST_F(CircleMultipliers, GoWithoutChangingTheCount) {
  for (const std::uint64_t seed : Trials(6)) {
    Random random(seed);
    const std::string a = "(" + DensePolynomial(2, 2, random) + ")";
    const std::string b = "(" + DensePolynomial(2, 1, random) + ")";
    // Squares make multiple solutions.
    const std::string power = seed % 2 == 0 ? "^2" : "";
    const System system = SystemOf("variables l, x0, x1\nx0^2 + 3*x1^2 = 1\n" + a + " = 2*l*x0\n" +
                                   b + power + " = 5*l*x1");
    const System smaller = WithoutCircleMultipliers(system);
    EXPECT_EQ(smaller.AllVariables(), 2);
    EXPECT_EQ(CountSolutions(smaller, setting_),
              CountStandardMonomials(LeadingMonomials(system, setting_), 3, context_));
  }
}

TEST_F(CircleMultipliers, StayIfBothOfTheirFactorsCanVanish) {
  for (const std::string curve : {"x^2 + y^2 = x", "x^2 + y^2 + z = 1"}) {
    const System system = SystemOf("variables x, y, z, l\nz = 1\ny = l*x\n2*x = l*y\n" + curve);
    EXPECT_EQ(WithoutCircleMultipliers(system).AllVariables(), 4);
    EXPECT_EQ(DimensionOf(system, setting_), 1);
  }
}

}  // namespace
}  // namespace roadmap::testing
