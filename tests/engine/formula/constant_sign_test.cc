#include "engine/formula/constant_sign.h"

#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

std::optional<int> SignOf(const std::string& constant) {
  const Problem problem = ParseProblem("x > 0\npoint a near (sqrt(2)*0 + " + constant + ")");
  return SignOfConstant(problem.formula.expressions, problem.point_statements[0].written[0]);
}

TEST(ConstantSign, ProvesAlgebraicZeros) {
  for (const char* zero : {"sqrt(2)*sqrt(3) - sqrt(6)", "sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)",
                           "cbrt(-2)^3 + 2", "1/(sqrt(2) - 1) - sqrt(2) - 1",
                           "4*cos(pi/5) - 1 - sqrt(5)", "sin(10°)*sin(50°)*sin(70°) - 1/8"})
    EXPECT_EQ(SignOf(zero), 0) << zero;
}

TEST(ConstantSign, TellsWhatIsAllButZero) {
  EXPECT_EQ(SignOf("sqrt(10^200 + 1) - 10^100"), 1);
  EXPECT_EQ(SignOf("sqrt(2)*sqrt(3) - sqrt(6) - 1e-900"), -1);
  EXPECT_EQ(SignOf("cos(1e-300) - 1"), -1);
  EXPECT_EQ(SignOf("cos(1)^2 + sin(1)^2 - 1"), std::nullopt);
}

}  // namespace
}  // namespace roadmap::testing
