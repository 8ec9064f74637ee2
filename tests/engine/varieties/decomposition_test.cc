#include "engine/varieties/decomposition.h"

#include <gtest/gtest.h>

#include "engine/varieties/least_value.h"
#include "engine/varieties/limit_points.h"
#include "engine/varieties/same_point.h"
#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

class Varieties : public WithSetting {
 protected:
  static System InSpace(const std::string& equations) {
    return SystemOf("variables x, y, z\n" + equations);
  }

  /// Whether one of the parts has just this ideal.
  bool HasPart(const Decomposition& found, const std::string& equations) {
    const System wanted = InSpace(equations);
    const std::vector<Exponents> leading = LeadingMonomials(wanted, setting_);
    return std::ranges::any_of(found.parts, [&](const Irreducible& part) {
      return LeadingMonomials({part.equations, 3}, setting_) == leading &&
             LeadingMonomials(wanted.With(part.equations), setting_) == leading;
    });
  }
};

TEST_F(Varieties, FallIntoPartsOfEachDimension) {
  const Decomposition found =
      Decompose(InSpace("z*(z - 1)*(z - 2)\nz*y\nz*(z - 1)*(x - 5)"), setting_);
  ASSERT_EQ(found.parts.size(), 2);
  EXPECT_TRUE(HasPart(found, "z"));
  EXPECT_TRUE(HasPart(found, "z - 1\ny"));
  ASSERT_EQ(found.points.real.size(), 1);
  EXPECT_TRUE(AreEqual(AsParametrized(*found.points.real[0]),
                       AsParametrized(*ParametrizedPoint::FromRationals({5, 0, 2})), setting_));
}

TEST_F(Varieties, GetEquationsOfMultiplicityOne) {
  const Decomposition found = Decompose(InSpace("(x^2 + y^2 - 1)^3 + z\nz^2"), setting_);
  ASSERT_EQ(found.parts.size(), 1);
  EXPECT_TRUE(HasPart(found, "x^2 + y^2 - 1\nz"));
}

TEST_F(Varieties, AreSplitWhereNoEquationFactors) {
  // Two quadrics through the twisted cubic also share a line.
  const Decomposition found =
      Decompose(InSpace("z - x*y + 2*(x*z - y^2)\nz - x*y - (x*z - y^2)"), setting_);
  ASSERT_EQ(found.parts.size(), 2);
  EXPECT_TRUE(HasPart(found, "y - x^2\nz - x*y\nx*z - y^2"));
  EXPECT_TRUE(HasPart(found, "y\nz"));
  // Lines that are conjugate over Q stay together.
  EXPECT_EQ(Decompose(InSpace("x^2 - 2\ny - x*z"), setting_).parts.size(), 1);
}

TEST_F(Varieties, KeepAPointThatLowDegreesCannotPartFromACurve) {
  // The curve (t^3, t^4, t^5) needs three equations, and the point (1, 0, 0) is added to it.
  std::string products;
  for (const char* curve : {"y^2 - x*z", "x^3 - y*z", "z^2 - x^2*y"}) {
    for (const char* point : {"x - 1", "y", "z"})
      products += "(" + std::string(curve) + ")*(" + point + ")\n";
  }
  const Decomposition found = Decompose(InSpace(products), setting_);
  ASSERT_EQ(found.parts.size(), 1);
  EXPECT_TRUE(found.parts[0].NeedsAllEquations());
  EXPECT_EQ(found.points.real.size(), 1);
}

TEST_F(Varieties, HaveLimitPointsOnlyWhereTheirClosureMeetsTheCut) {
  const System lines = SystemOf("variables x, y\nx*(y - x - 1)*(x*y - 1)");
  const Polynomial x = Polynomial::Variable(0);
  const std::vector<AlgebraicPointPtr> limits = LimitPoints(Excluding(lines, x), {x}, setting_);
  ASSERT_EQ(limits.size(), 1);
  EXPECT_TRUE(AllVanishAt(AsParametrized(*limits[0]), {x, Polynomial::Variable(1) - 1}, setting_));
}

TEST_F(Varieties, BoundTheValuesOfAFunctionOnCurvesAndPoints) {
  const System levels = InSpace("(z - 1/8)*(z - 3)\n(z - 1/8)*x\nx^2 + y^2 - 1");
  const Float least = LeastValue(levels, Polynomial::Variable(2), setting_);
  EXPECT_TRUE(least < 0.125 && least > 0.03);
  EXPECT_THROW(LeastValue(InSpace("z - x\ny"), Polynomial::Variable(2), setting_), UnluckyDraw);
}

}  // namespace
}  // namespace roadmap::testing
