#include "engine/robot_task/numbers.h"

#include <gtest/gtest.h>

namespace roadmap::robots {
namespace {

TEST(RobotNumbers, DecimalsAreExact) {
  EXPECT_EQ(ExactNumber("-1.5e-3"), Rational(-3) / 2000);
  EXPECT_EQ(PlainText("+.50"), "0.5");
  EXPECT_TRUE(IsBelow("1", "1.00000000000000000000001"));
  EXPECT_FALSE(IsBelow("1.0", "1"));
  EXPECT_EQ(ReadNumber("1e-900", "x", "y"), 0);
}

TEST(RobotNumbers, OtherTextIsRefused) {
  for (const char* text : {"", ".", "nan", "inf", "1e", "0x1p3", "1 ", "+-1", "2e6", "1e900",
                           "1e-99999999999", "${pi/2}"}) {
    EXPECT_THROW(ReadNumber(text, "x", "y"), Error) << text;
  }
}

}  // namespace
}  // namespace roadmap::robots
