#include "engine/arithmetic/decimal.h"

#include <gtest/gtest.h>

namespace roadmap::testing {
namespace {

TEST(Decimal, RoundsToNearestAndKnowsItsValue) {
  EXPECT_EQ(RoundToDecimal(Rational(2, 3), 5).text, "0.66667");
  EXPECT_EQ(RoundToDecimal(Rational(-99999, 100), 3).text, "-1000");
  EXPECT_EQ(RoundToDecimal(Rational(-5, 4) * Power(10, -30), 17).text, "-1.25e-30");
  EXPECT_TRUE(RoundToDecimal(Rational(2, 3), 2).value == Rational(67, 100));
}

}  // namespace
}  // namespace roadmap::testing
