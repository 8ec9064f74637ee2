#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <stop_token>

#include "engine/determinantal/isolated_points.h"
#include "engine/determinantal/local_dimension.h"
#include "engine/determinantal/modular_system.h"
#include "engine/geometry/curve_parametrization.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

using determinantal::Grading;

constexpr std::array kHomotopies = {Solver::kRowHomotopy, Solver::kColumnHomotopy};

SolveAnswer SolvedBy(Solver solver, const std::string& problem,
                     SolutionKind kind = SolutionKind::kAll, int threads = 1) {
  return SolveSystem(problem,
                     {.threads = threads, .exact = true, .solver = solver, .solutions = kind});
}

void ExpectSamePoints(const SolveAnswer& found, const SolveAnswer& expected) {
  EXPECT_EQ(found.complex, expected.complex);
  EXPECT_EQ(found.real, expected.real);
  // At a multiple point the Gröbner route may pass over a linear form that separates.
  if (found.solver != expected.solver && found.parametrization->t != expected.parametrization->t)
    return;
  EXPECT_EQ(found.parametrization->q, expected.parametrization->q);
  EXPECT_EQ(found.parametrization->v, expected.parametrization->v);
}

/// The Gröbner route's answer, after checking that both homotopies give the same points.
SolveAnswer AgreedAnswer(const std::string& problem, SolutionKind kind = SolutionKind::kAll) {
  SCOPED_TRACE(problem);
  SolveAnswer expected = SolvedBy(Solver::kGroebner, problem, kind);
  for (const Solver solver : kHomotopies) {
    const SolveAnswer found = SolvedBy(solver, problem, kind);
    EXPECT_EQ(found.solver, solver);
    ExpectSamePoints(found, expected);
  }
  return expected;
}

std::string RankStatement(std::size_t rows, std::size_t columns,
                          const std::function<std::string(std::size_t, std::size_t)>& entry) {
  std::string text = "rank [";
  for (std::size_t i = 0; i < rows; ++i) {
    text += i == 0 ? "[" : ", [";
    for (std::size_t j = 0; j < columns; ++j) text += (j == 0 ? "" : ", ") + entry(i, j);
    text += "]";
  }
  return text + "] < " + std::to_string(std::min(rows, columns)) + "\n";
}

std::string DenseRankProblem(const Matrix<int>& degrees, const std::vector<int>& side,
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
        SolveByHomotopy(system, {{system.equations}, {}}, Grading::kColumns,
                        determinantal::Wanted::kIsolated, setting);
    EXPECT_EQ(ToText(found.q), ToText(Solve(system, {context, Random(1)})->parametrization.q));
  }
}

TEST(SymbolicHomotopy, RefusesOtherShapesByName) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"rank [[x, y, 1], [z, x, y]] < 2", "needs 2 variables, and the problem has 3"},
      {"x = y\nrank [[x, y, 1], [2, x, y]] < 2", "with 1 equation beside it needs 3 variables"},
      {"rank [[x, y], [y, x]] < 1", "maximal minors"},
      {"rank [[x]] < 1\nrank [[y]] < 1", "line 2 has a second"},
      {"x = 1\ny = 2\nx*y = 2", "3 equations in 2 variables"},
  };
  for (const Solver solver : kHomotopies) {
    for (const auto& entry : cases) {
      const Error error = ErrorOf([&] { SolvedBy(solver, entry.first); }).value();
      EXPECT_EQ(error.kind(), ErrorKind::kUnsupported);
      EXPECT_EQ(error.reason(), "NOT_DETERMINANTAL");
      EXPECT_NE(std::string(error.what()).find(entry.second), std::string::npos) << error.what();
    }
    // No path ends on this line.
    EXPECT_EQ(ErrorOf([&] { SolvedBy(solver, "variables x, y\nrank [[x, 0]] < 1"); })->reason(),
              "NOT_FINITE");
    EXPECT_EQ(ErrorOf([&] { SolvedBy(solver, "x^2 = 1\nx > 0"); })->reason(), "INEQUALITY");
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

TEST(IsolatedPoints, AreToldFromPointsOnCurves) {
  // A circle, a triple point at the origin, and simple points at (±√2, 0).
  const std::string problem = "let c = x^2 + y^2 - 1\nc*x^3*(x^2 - 2)\nc*y";
  EXPECT_EQ(AgreedAnswer(problem, SolutionKind::kIsolated).complex, 3);
  EXPECT_EQ(AgreedAnswer(problem, SolutionKind::kSimple).complex, 2);
  // A point embedded in a line is not isolated, though several paths end there.
  EXPECT_EQ(AgreedAnswer("x^2\nx*y^3", SolutionKind::kIsolated).complex, 0);
  EXPECT_EQ(AgreedAnswer("rank [[x, y], [2*x, 2*y], [x, y]] < 2", SolutionKind::kIsolated).complex,
            0);
}

TEST(IsolatedPoints, SurviveBesideASurfaceWithAnySolver) {
  for (const std::uint64_t seed : Trials(2)) {
    Random random(seed);
    const std::string change = AffineChange({"x", "y", "z"}, random);
    // More equations than variables; the point (1, 2, 3) is double.
    const std::string points = "(x - 1)^2*(x^2 - 3)\n@(y - 2*x)\n@(z - 3)\n@(z - 3)*(y - x)";
    std::string beside = "@" + points;
    std::string alone = points;
    std::erase(alone, '@');
    for (std::size_t at = 0; (at = beside.find('@')) != std::string::npos;) {
      beside.replace(at, 1, "(x*y - z)*");
    }
    for (const SolutionKind kind : {SolutionKind::kIsolated, SolutionKind::kSimple}) {
      const SolveAnswer expected = SolvedBy(Solver::kGroebner, change + alone, kind);
      EXPECT_EQ(expected.complex, kind == SolutionKind::kSimple ? 2 : 3);
      for (const Solver solver : {Solver::kAuto, Solver::kGroebner, Solver::kNumeric}) {
        ExpectSamePoints(SolvedBy(solver, change + beside, kind), expected);
      }
    }
  }
}

TEST(IsolatedPoints, AreNoneWithTooFewEquations) {
  EXPECT_EQ(SolvedBy(Solver::kAuto, "x^2 + y^2 = 0", SolutionKind::kIsolated).complex, 0);
  EXPECT_EQ(SolvedBy(Solver::kAuto, "variables x\n0 = 0", SolutionKind::kSimple).complex, 0);
  EXPECT_EQ(SolvedBy(Solver::kAuto, "variables x\n0 = 1", SolutionKind::kSimple).complex, 0);
}

TEST(LocalDimensionTest, FindsMultiplicitiesWithinItsBounds) {
  const PrimeField field(1073741827);
  const auto at_origin = [&](const std::string& problem, determinantal::LocalBounds bounds) {
    const System system = SystemOf(problem);
    const determinantal::PointBlock origin{
        ModularPolynomial(field.prime(), Residues{0, 1}),
        std::vector(system.unknowns, ModularPolynomial(field.prime()))};
    const MonomialTree tree(determinantal::ReducedSystem(system.equations, system.unknowns, field));
    return MultiplicityAt(origin, tree, bounds, field, Context());
  };
  EXPECT_EQ(at_origin("x + y^2\ny - x^3", {20, 20}), 1);
  EXPECT_EQ(at_origin("x^2\nx*y\ny^2", {20, 20}), 3);
  EXPECT_EQ(at_origin("y^2 - x^3\ny^3 - x^2", {20, 20}), 4);
  EXPECT_EQ(at_origin("(x + y)^2\n(y - z + x^2)^3\n(z + x*y)^2", {20, 20}), 12);
  EXPECT_EQ(at_origin("y - x^2\ny^4", {8, 8}), 8);
  EXPECT_EQ(at_origin("y - x^2\ny^4", {7, 8}), std::nullopt);
  EXPECT_EQ(at_origin("y - x^2\ny^4", {8, 7}), std::nullopt);
  EXPECT_EQ(at_origin("(y - x^2)*x\n(y - x^2)*y", {20, 20}), std::nullopt);
}

}  // namespace
}  // namespace roadmap::testing
