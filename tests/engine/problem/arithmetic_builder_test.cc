#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

TEST(ArithmeticBuilder, ReadsDecimalsExactly) {
  EXPECT_TRUE(ParseNumber("0.1") == Rational(1, 10));
  EXPECT_TRUE(ParseNumber("-2.5e-30") == Rational(-25) * Power(10, -31));
  EXPECT_TRUE(ParseNumber("010.E+2") == 1000);
}

TEST(ArithmeticBuilder, FoldsWhatIsRational) {
  ExpectAlike({{"x = (-8/27)^(2/3) + abs(-2) + max(1, 1/2)", "x = 31/9"},
               {"x = sin(7*pi/6) + tan(pi) + 30°/pi", "x = -1/3"},
               {"x = sqrt(sqrt(2)^2 - 2)", "x = 0"},
               {"angles q\nx + q - q = 0*q", "angles q\nx = 0"}});
}

TEST(ArithmeticBuilder, RefusesAnUndefinedConstant) {
  ExpectRefused({{"x = sqrt(-2)", "column 5: an even root of a negative"},
                 {"x = (1 - sqrt(2))^(1/4)", "negative"},
                 {"x = sqrt(3 - pi)", "negative"},
                 {"x > 0 or x/(sqrt(2)*sqrt(3) - sqrt(6)) > 1", "division by zero"},
                 {"x = 0^-1", "division by zero"},
                 {"x = tan(90°)", "division by zero"}});
  EXPECT_EQ(ErrorOf([] { ParseProblem("x = 1/(cos(1)^2 + sin(1)^2 - 1)"); })->reason(),
            "UNDECIDED_CONSTANT");
}

Error LimitOn(const std::string& text) {
  return ErrorOf([&] { ParseProblem(text); }).value();
}

TEST(ArithmeticBuilder, RefusesHugeProblemsBeforeTheWork) {
  std::string squarings = "let a0 = x + 1\n";
  for (int i = 0; i < 80; ++i) {
    squarings += "let a" + std::to_string(i + 1) + " = a" + std::to_string(i) + "^2\n";
  }
  EXPECT_EQ(LimitOn(squarings).reason(), "DEGREE_TOO_HIGH");
  EXPECT_EQ(LimitOn("x^1000000000").reason(), "DEGREE_TOO_HIGH");
  EXPECT_EQ(LimitOn("x = 10^(10^12)").reason(), "NUMBER_TOO_LARGE");
  EXPECT_EQ(LimitOn(std::string(100000, '(') + "x" + std::string(100000, ')')).reason(),
            "NESTING_TOO_DEEP");
}

}  // namespace
}  // namespace roadmap::testing
