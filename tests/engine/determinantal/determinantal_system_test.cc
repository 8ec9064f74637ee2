#include "engine/determinantal/determinantal_system.h"

#include <gtest/gtest.h>

#include "tests/support/ranks.h"

namespace roadmap::testing {
namespace {

TEST(DegreeBounds, AreThePapersFigures) {
  const SolveAnswer by_columns = SolvedBy(
      Solver::kColumnHomotopy, DenseRankProblem(Matrix<int>(3, {2, 1, 5, 7}), {}, Random(1)));
  EXPECT_EQ(by_columns.degree_bounds->columns, "73");
  EXPECT_EQ(by_columns.degree_bounds->rows, "294");
  EXPECT_EQ(by_columns.complex, 73);

  const std::string problem =
      DenseRankProblem({{2, 2, 2, 2}, {1, 1, 1, 1}, {5, 5, 5, 5}}, {}, Random(2));
  for (const Solver solver : {Solver::kRowHomotopy, Solver::kAuto}) {
    const SolveAnswer by_rows = SolvedBy(solver, problem);
    // The paper prints 294 here too, but every column has degree 5, and E_2(5, 5, 5, 5) = 150.
    EXPECT_EQ(by_rows.degree_bounds->columns, "150");
    EXPECT_EQ(by_rows.degree_bounds->rows, "47");
    EXPECT_EQ(by_rows.complex, 47);
  }
}

TEST(DegreeBounds, AreLeftOutForOtherShapes) {
  EXPECT_FALSE(SolveSystem("rank [[x, y], [y, x - 1]] < 1").degree_bounds);
  EXPECT_FALSE(SolveSystem("x^2 = 1\ny^3 = x").degree_bounds);
  EXPECT_EQ(SolvedBy(Solver::kRowHomotopy, "x^2 = 1\ny^3 = x").degree_bounds->rows, "6");
}

}  // namespace
}  // namespace roadmap::testing
