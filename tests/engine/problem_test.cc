#include <gmock/gmock.h>

#include "engine/problem/parser.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

bool AreSame(const std::string& a, const std::string& b) {
  return SystemOf("variables x, y\n" + a).equations == SystemOf("variables x, y\n" + b).equations;
}

Error ParseFault(const std::string& text) {
  return ErrorOf([&] { SystemOf(text); }).value();
}

TEST(Parser, FollowsThePrecedenceOfAlgebra) {
  EXPECT_TRUE(AreSame("-x^2", "0 - x*x"));
  EXPECT_TRUE(AreSame("x^2/4*y", "(x*x*y)/4"));
  EXPECT_TRUE(AreSame("x - y - 1 + x - 3*y", "2*x - (4*y + 1)"));
  EXPECT_TRUE(AreSame("2^3^2*x", "512*x"));
  EXPECT_TRUE(AreSame("x/10^2 = y", "x*10^-2 - y"));
  EXPECT_FALSE(AreSame("-x^2", "(-x)^2"));
}

TEST(Parser, ReadsDecimalsExactly) {
  EXPECT_TRUE(ParseNumber("0.1") == Rational(1, 10));
  EXPECT_TRUE(ParseNumber("-2.5e-30") == Rational(-25) * Power(10, -31));
  EXPECT_TRUE(ParseNumber("010.E+2") == 1000);
}

TEST(Parser, SharesLetsAndContinuesLines) {
  EXPECT_TRUE(AreSame("let r = x + # a comment\n y\n(r\n*r) = 1", "(x + y)^2 - 1"));
}

TEST(Parser, ReadsWhatWindowsEditorsSave) {
  EXPECT_TRUE(SystemOf("\xEF\xBB\xBFx + y\r\ny - 1\r\n").equations ==
              SystemOf("x + y\ny - 1").equations);
}

TEST(Parser, OrdersUndeclaredVariablesByFirstUse) {
  EXPECT_THAT(ParseProblem("b*a = c\na = d").variables, ElementsAre("b", "a", "c", "d"));
}

TEST(Parser, TellsExactPointsFromNearOnes) {
  const Problem problem = ParseProblem("x = y\npoint a = (1/2, 0.5)\npoint b near (1, -1e-3)");
  ASSERT_EQ(problem.point_statements.size(), 2);
  EXPECT_TRUE(problem.point_statements[0].is_exact);
  EXPECT_FALSE(problem.point_statements[1].is_exact);
  EXPECT_TRUE(problem.point_statements[1].coordinates[1].rational == Rational(-1, 1000));
}

TEST(Parser, NamesThePlaceAndTheCauseOfAFault) {
  const std::vector<std::pair<std::string, std::string>> faults = {
      {"x + 1\ny + * 2", "line 2, column 5: expected a number"},
      {"x + (y", "line 1, column 5: this bracket is never closed"},
      {"variables x\nx + z", "line 2, column 5: 'z' is not declared"},
      {"x/(1 - 1)", "division by zero"},
      {"2^x", "exponent must be a rational constant"},
      {"exp(x)", "reads as a function"},
      {"x = 0,5", "decimals take a point"},
      {"x = y\npoint a = (1)", "line 2, column 7: point a has 1 coordinates"},
      {"# nothing", "the problem is empty"}};
  for (const auto& [text, message] : faults) {
    EXPECT_EQ(ParseFault(text).kind(), ErrorKind::kBadInput) << text;
    EXPECT_THAT(ParseFault(text).what(), HasSubstr(message));
  }
}

TEST(Parser, RefusesHugeProblemsBeforeTheWork) {
  std::string squarings = "let a0 = x + 1\n";
  for (int i = 0; i < 80; ++i) {
    squarings += "let a" + std::to_string(i + 1) + " = a" + std::to_string(i) + "^2\n";
  }
  EXPECT_EQ(ParseFault(squarings).reason(), "DEGREE_TOO_HIGH");
  EXPECT_EQ(ParseFault("x^1000000000").reason(), "DEGREE_TOO_HIGH");
  EXPECT_EQ(ParseFault("x = 10^(10^12)").reason(), "NUMBER_TOO_LARGE");
  EXPECT_EQ(ParseFault(std::string(100000, '(') + "x" + std::string(100000, ')')).reason(),
            "NESTING_TOO_DEEP");
}

}  // namespace
}  // namespace roadmap::testing
