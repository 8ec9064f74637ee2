// Rank conditions for tests, and their solutions by each solver.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <functional>
#include <string>
#include <vector>

#include "engine/arithmetic/matrix.h"
#include "tests/support/problems.h"

namespace roadmap::testing {

inline constexpr std::array kHomotopies = {Solver::kRowHomotopy, Solver::kColumnHomotopy};

inline SolveAnswer SolvedBy(Solver solver, const std::string& problem,
                            SolutionKind kind = SolutionKind::kAll, int threads = 1) {
  return SolveSystem(problem,
                     {.threads = threads, .exact = true, .solver = solver, .solutions = kind});
}

inline void ExpectSamePoints(const SolveAnswer& found, const SolveAnswer& expected) {
  EXPECT_EQ(found.complex, expected.complex);
  EXPECT_EQ(found.real, expected.real);
  // At a multiple point the Gröbner route may pass over a linear form that separates.
  if (found.solver != expected.solver && found.parametrization->t != expected.parametrization->t)
    return;
  EXPECT_EQ(found.parametrization->q, expected.parametrization->q);
  EXPECT_EQ(found.parametrization->v, expected.parametrization->v);
}

/// The Gröbner route's answer, after checking that both homotopies give the same points.
inline SolveAnswer AgreedAnswer(const std::string& problem,
                                SolutionKind kind = SolutionKind::kAll) {
  SCOPED_TRACE(problem);
  SolveAnswer expected = SolvedBy(Solver::kGroebner, problem, kind);
  for (const Solver solver : kHomotopies) {
    const SolveAnswer found = SolvedBy(solver, problem, kind);
    EXPECT_EQ(found.solver, solver);
    ExpectSamePoints(found, expected);
  }
  return expected;
}

inline std::string RankStatement(
    std::size_t rows, std::size_t columns,
    const std::function<std::string(std::size_t, std::size_t)>& entry) {
  std::string text = "rank [";
  for (std::size_t i = 0; i < rows; ++i) {
    text += i == 0 ? "[" : ", [";
    for (std::size_t j = 0; j < columns; ++j) text += (j == 0 ? "" : ", ") + entry(i, j);
    text += "]";
  }
  return text + "] < " + std::to_string(std::min(rows, columns)) + "\n";
}

inline std::string DenseRankProblem(const Matrix<int>& degrees, const std::vector<int>& side,
                                    Random random) {
  const auto [p, q] = std::minmax({degrees.size(), degrees.front().size()});
  const std::size_t variables = q - p + 1 + side.size();
  // Coefficients of one digit would too often be special.
  const auto draw = [&](int degree) {
    const std::string high = DensePolynomial(variables, degree, random);
    return "101*" + high + " + " + DensePolynomial(variables, degree, random);
  };
  std::string problem = Declaration(variables);
  for (const int degree : side) problem += draw(degree) + "\n";
  return problem + RankStatement(degrees.size(), degrees.front().size(),
                                 [&](std::size_t i, std::size_t j) { return draw(degrees[i][j]); });
}

}  // namespace roadmap::testing
