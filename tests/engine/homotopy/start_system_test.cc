#include "engine/homotopy/start_system.h"

#include <gtest/gtest.h>

#include "engine/homotopy/row_degree_start.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

TEST(StartSystems, GenericMatricesMeetTheColumnAndRowBounds) {
  Random random(4);
  const auto matrix = [&](const std::vector<std::vector<int>>& degrees) {
    std::string text = Declaration(2) + "rank [";
    for (const std::vector<int>& row : degrees) {
      text += &row == &degrees.front() ? "[" : ", [";
      for (std::size_t j = 0; j < row.size(); ++j) {
        text += (j == 0 ? "" : ", ") + DensePolynomial(2, row[j], random);
      }
      text += "]";
    }
    return text + "] < 2";
  };
  // The elementary symmetric function of the column degrees; the complete one of the row degrees.
  const SolveAnswer columns =
      SolveSystem(matrix({{2, 3, 4}, {2, 3, 4}}), {.solver = Solver::kNumeric});
  EXPECT_EQ(columns.complex, 2 * 3 + 2 * 4 + 3 * 4);
  EXPECT_EQ(columns.solver, Solver::kNumeric);
  const SolveAnswer rows =
      SolveSystem(matrix({{2, 2, 2}, {4, 4, 4}}), {.solver = Solver::kNumeric});
  EXPECT_EQ(rows.complex, 2 * 2 + 2 * 4 + 4 * 4);
  EXPECT_EQ(rows.solver, Solver::kNumeric);
}

// The line l = 0, x + y = 1 solves the first system, and no bound by rows sees it.
TEST(StartSystems, ByRowsAreConclusiveOnlyIfNoCurveCanHide) {
  const auto is_conclusive = [](const std::string& right) {
    const System system = SystemOf("variables x, y, l\nx + y = 1\nl*x = 0\nl*y = " + right);
    return RowDegreeStart(TermsOf(system.equations, 3), {2}).value().is_conclusive;
  };
  EXPECT_FALSE(is_conclusive("0"));
  EXPECT_TRUE(is_conclusive("1"));
  EXPECT_TRUE(is_conclusive("x"));
}

}  // namespace
}  // namespace roadmap::testing
