#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

bool AreOnePolynomial(const std::string& a, const std::string& b) {
  return SystemOf("variables x, y\n" + a).equations == SystemOf("variables x, y\n" + b).equations;
}

TEST(ExpressionParser, FollowsThePrecedenceOfAlgebra) {
  EXPECT_TRUE(AreOnePolynomial("-x^2", "0 - x*x"));
  EXPECT_TRUE(AreOnePolynomial("x^2/4*y", "(x*x*y)/4"));
  EXPECT_TRUE(AreOnePolynomial("x - y - 1 + x - 3*y", "2*x - (4*y + 1)"));
  EXPECT_TRUE(AreOnePolynomial("2^3^2*x", "512*x"));
  EXPECT_TRUE(AreOnePolynomial("x/10^2 = y", "x*10^-2 - y"));
  EXPECT_FALSE(AreOnePolynomial("-x^2", "(-x)^2"));
}

TEST(ExpressionParser, RefusesAProductThatMayBeSomethingElse) {
  ExpectRefused({{"dialect singular\n2x^3 = y", "whole short monomial"},
                 {"x(1)^2 = 1", "an indexed name, a product or a function"},
                 {"f(x + 1) = 2", "a function or a factor"},
                 {"x = y\n2. x = 1", "the line's number"},
                 {"(2) x = y", "the line's number"},
                 {"1/2x = y", "may mean"},
                 {"θ 2 + y = 1", "column 3: an operator is missing"},
                 {"x = 1 000", "without gaps"},
                 {"x = 1½", "\\+ for a sum"},
                 {"x = y (1)", "bracket"},
                 {"1.0D-3*x = y", "power of ten"},
                 {"variables e, x\n2x = 2e-1", "hold the variable e"}});
}

}  // namespace
}  // namespace roadmap::testing
