#include "engine/determinantal/symbolic_homotopy.h"

#include <gtest/gtest.h>

#include <stop_token>

#include "engine/determinantal/isolated_points.h"
#include "engine/geometry/curve_parametrization.h"
#include "tests/support/ranks.h"

namespace roadmap::testing {
namespace {

/// Zero, a constant, or a few small terms: such entries meet in every degenerate way.
std::string SparseText(std::size_t variables, std::size_t most_terms, Random& random) {
  std::string text = "0";
  for (std::size_t terms = random.Below(most_terms + 1); terms > 0; --terms) {
    text += " + (" + std::to_string(random.NonZero(2)) + ")";
    for (std::size_t degree = random.Below(3); degree > 0; --degree) {
      text += "*x" + std::to_string(random.Below(variables));
    }
  }
  return text;
}

TEST(SymbolicHomotopy, ReachesItsBoundOnDenseSystems) {
  struct DenseCase {
    Matrix<int> degrees;
    std::vector<int> side;
    std::size_t count;
  };
  const std::vector<DenseCase> shapes = {
      {{{3}}, {}, 3},
      {{{1, 2, 2}}, {}, 4},
      {Matrix<int>(3, {1, 2, 3}), {}, 6},
      {{{1, 1, 1}, {2, 2, 2}}, {2}, 14},
      {{{1, 2}, {1, 2}, {1, 2}, {1, 2}}, {}, 15},    // Transposed, with irrational start points.
      {Matrix<int>(3, {1, 1, 1, 1, 1, 1}), {}, 15},  // Homotopies two deep find the start points.
      {{{0, 0, 0}, {2, 2, 2}}, {3}, 12},             // The critical points of a linear function.
      {Matrix<int>(2, {0, 2, 1, 2}), {}, 4},
  };
  for (const std::uint64_t seed : Trials(1)) {
    for (const auto& [degrees, side, count] : shapes) {
      const std::string problem = DenseRankProblem(degrees, side, Random(seed));
      EXPECT_EQ(AgreedAnswer(problem).complex, count) << problem;
    }
  }
}

TEST(SymbolicHomotopy, TakesPathsThatDivergeOrMeet) {
  EXPECT_EQ(AgreedAnswer("x*y = 1\nx^2*y + x = 3").complex, 1);
  EXPECT_EQ(AgreedAnswer("x*y = 1\nx*y^2 = 2*y").complex, 0);
  EXPECT_EQ(AgreedAnswer("rank [[x, y, 0], [0, x, y]] < 2").complex, 1);
  EXPECT_EQ(AgreedAnswer("(x^2 - 2)^2*(x - 1/3)\n(y - x)*(y^2 + 1)").complex, 9);
  EXPECT_EQ(AgreedAnswer("rank [[1, 0, x], [0, 1, y]] < 2").complex, 0);
  EXPECT_EQ(AgreedAnswer("x^2 = 10^60 + 1\n0 = 0\n(y*10^30 - x)^2 = 0").complex, 2);
}

TEST(SymbolicHomotopy, AgreesWithTheGroebnerRouteOnDegenerateSystems) {
  std::size_t infinite = 0;
  std::size_t multiple = 0;
  std::size_t beside_a_curve = 0;
  for (const std::uint64_t seed : Trials(60)) {
    Random random(seed);
    const std::size_t rows = 1 + random.Below(3);
    const std::size_t codimension = 1 + random.Below(3);
    const std::size_t variables = codimension + (codimension < 3 ? random.Below(2) : 0);
    std::string problem = Declaration(variables);
    if (variables > codimension) problem += SparseText(variables, 4, random) + " + x0\n";
    problem += RankStatement(rows, rows + codimension - 1, [&](std::size_t, std::size_t) {
      return SparseText(variables, 2, random);
    });
    const std::size_t isolated = AgreedAnswer(problem, SolutionKind::kIsolated).complex;
    const std::size_t simple = AgreedAnswer(problem, SolutionKind::kSimple).complex;
    const std::optional<Error> refusal = ErrorOf([&] { SolveSystem(problem); });
    if (!refusal) {
      EXPECT_EQ(AgreedAnswer(problem).complex, isolated) << problem;
    }
    infinite += refusal ? 1 : 0;
    multiple += simple < isolated ? 1 : 0;
    beside_a_curve += refusal && isolated > 0 ? 1 : 0;
  }
  EXPECT_GT(std::min({infinite, multiple, beside_a_curve}), 0);
}

TEST(SymbolicHomotopy, GivesOneAnswerOnAnyNumberOfThreads) {
  const std::string problem = DenseRankProblem({{1, 1, 1, 1}, {2, 2, 2, 2}}, {2}, Random(3));
  for (const Solver solver : kHomotopies) {
    ExpectSamePoints(SolvedBy(solver, problem, SolutionKind::kIsolated, 3),
                     SolvedBy(solver, problem, SolutionKind::kIsolated, 1));
  }
}

TEST(SymbolicHomotopy, SurvivesBadPrimes) {
  const std::string all = "(1073741827*1073741831*1073741833)";
  // Modulo each prime a point runs off to infinity, two merge, or a coefficient has a pole.
  for (const std::string& equation : {all + "*x^2 + x - 1", "x*(x - " + all + ")", "x^2 - 1/" + all,
                                      "(" + all + "*x - 1)^2*(x - 10^30)^2"}) {
    const System system = SystemOf(equation + "\ny - x");
    Context context;
    const SolverSetting setting{context, Random(1), {1073741827, 1073741831, 1073741833}};
    const Parametrization found =
        SolveByHomotopy(system, {{system.equations}, {}}, determinantal::Grading::kColumns,
                        determinantal::Wanted::kIsolated, setting);
    EXPECT_EQ(ToText(found.q), ToText(Solve(system, {context, Random(1)})->parametrization.q));
  }
}

TEST(SymbolicHomotopy, RefusesTooManyPathsWithTheFigure) {
  const auto refusal = [](std::size_t variables, Solver solver) {
    const std::string problem = RankStatement(2, variables + 1, [&](std::size_t i, std::size_t j) {
      return "x" + std::to_string((i + j) % variables) + "^10 - 1";
    });
    return ErrorOf([&] { SolvedBy(solver, problem); }).value();
  };
  for (const Solver solver : kHomotopies) {
    EXPECT_EQ(refusal(8, solver).reason(), "TOO_MANY_SOLUTIONS");
    EXPECT_NE(std::string(refusal(8, solver).what()).find(" 900000000 paths"), std::string::npos);
    EXPECT_EQ(refusal(4, solver).reason(), "HOMOTOPY_TOO_LARGE");
    EXPECT_NE(std::string(refusal(4, solver).what()).find(" 50000 paths"), std::string::npos);
  }
}

TEST(SymbolicHomotopy, StopsWhenCancelled) {
  std::stop_source source;
  Options options{.stop = source.get_token(), .solver = Solver::kColumnHomotopy};
  options.on_progress = [&](std::string_view, std::size_t done, std::size_t) {
    if (done > 0) source.request_stop();
  };
  EXPECT_EQ(ErrorOf([&] { SolveSystem("x^3 = 2*y\ny^2 = x + 1", options); })->kind(),
            ErrorKind::kCancelled);
}

}  // namespace
}  // namespace roadmap::testing
