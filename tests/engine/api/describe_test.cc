#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

using ::testing::HasSubstr;

TEST(Description, GivesTheDimensionAndABound) {
  const Description torus = DescribeProblem("(x² + y² + z² + 3)² = 16(x² + y²)");
  EXPECT_EQ(torus.dimension, 2);
  EXPECT_EQ(torus.predicted_solutions, "52");  // 4·(1 + 3 + 9)
  // Three lines leave seven regions, with one critical point each.
  EXPECT_EQ(DescribeProblem("x != y\nx + y != 1\nx + 3y > 5").predicted_solutions, "7");
  EXPECT_EQ(DescribeProblem("x*y = 1\nx*y = 2").dimension, -1);
  EXPECT_EQ(DescribeProblem("rank [[x, y, 1], [z, x, y]] < 2").dimension, 1);
}

TEST(Description, ExportsToMsolveOrSaysWhyNot) {
  const std::string exported = DescribeProblem("u^2 + v^2/4 = 1\n3u*v + v*u = 0.5").msolve;
  EXPECT_EQ(exported, "u,v\n0\n4*u^2+v^2-4,\n8*u*v-1\n");
  EXPECT_EQ(SolveSystem(exported).complex, 4);
  EXPECT_EQ(DescribeProblem("angles q\n2cos(q) = 1").msolve,
            "cos_q,sin_q\n0\ncos_q^2+sin_q^2-1,\n2*cos_q-1\n");
  EXPECT_THAT(DescribeProblem("x = y\nx > 0").msolve_obstacle, HasSubstr("inequalities"));
}

TEST(Description, LeavesAHugeProblemUnexpanded) {
  const Description huge = DescribeProblem("(a + b + c + d + f + g + 1)^900 = 2");
  EXPECT_LT(huge.text.size(), 1000);
  EXPECT_FALSE(huge.dimension);
  EXPECT_THAT(huge.msolve_obstacle, HasSubstr("too large"));
  EXPECT_EQ(huge.predicted_solutions, "5.29e17");
}

TEST(Description, StatesAFormulaAndCountsItsAtoms) {
  const Description described = DescribeProblem("x = 1 || !(y <= 1/x)");
  EXPECT_EQ(described.text, "variables x, y\nx = 1 or y > 1/x\nx != 0\n");
  EXPECT_EQ(described.equations, 1);
  EXPECT_EQ(described.inequalities, 2);
  EXPECT_THAT(described.msolve_obstacle, HasSubstr("polynomial equations alone"));
}

}  // namespace
}  // namespace roadmap::testing
