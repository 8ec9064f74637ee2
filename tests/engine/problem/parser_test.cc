#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

using ::testing::HasSubstr;

bool AreSame(const std::string& a, const std::string& b) {
  return SystemOf("variables x, y\n" + a).equations == SystemOf("variables x, y\n" + b).equations;
}

Error ParseFault(const std::string& text) {
  return ErrorOf([&] { SystemOf(text); }).value();
}

TEST(Parser, SharesLetsAndContinuesLines) {
  EXPECT_TRUE(AreSame("let r = x + # a comment\n y\n(r\n*r) = 1", "(x + y)^2 - 1"));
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

TEST(Parser, RefusesPointsThatCannotBeExact) {
  ExpectRefused({{"x = y\npoint a = (pi, pi)", "no angle"},
                 {"x = y\npoints a = (x, T) where T^2 = 2", "not the parameter"},
                 {"angles q\nx > 0\npoint a = (0, sqrt(2))", "near"},
                 {"x = y\npoints a = (T^0.5, T) where T^2 = 2", "quotients of polynomials"}});
}

}  // namespace
}  // namespace roadmap::testing
