#include "engine/structure/convexity.h"

#include <gtest/gtest.h>

#include "tests/support/formulas.h"

namespace roadmap::testing {
namespace {

TEST(Convexity, FollowsTheRulesAndNoFurther) {
  for (const char* text :
       {"x^2 + x*y + y^2 < 1", "x^40 + (x - y)^6 <= z", "sqrt(x^2 + y^2) <= z; x + y = 1",
        "abs(x) + max(y, x^2) < sqrt(z)", "(x^2 + y^2)^3 < 2", "x*x*x*x < min(y, 2 - y)"})
    EXPECT_TRUE(structure::IsConvex(FormulaOf(text))) << text;
  for (const char* text :
       {"x^2 + 3*x*y + y^2 < 1", "x*y > 1", "x^2 + y^2 = 1", "x != 0", "x < 0 or x > 1", "x^3 < y",
        "(x^2 - 1)^2 < y", "abs(x^2 - 1) < y", "sqrt(x^2 - 1) < y", "cbrt(x) > y", "1/x < y",
        "min(x, y) < 0", "x^2 + y^2 > 0", "angles q; cos(q) > 0"})
    EXPECT_FALSE(structure::IsConvex(FormulaOf(text))) << text;
}

}  // namespace
}  // namespace roadmap::testing
