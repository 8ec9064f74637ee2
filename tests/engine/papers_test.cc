#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "engine/api/engine.h"
#include "engine/geometry/critical_count.h"
#include "engine/geometry/flag.h"
#include "engine/geometry/lagrange_system.h"
#include "engine/geometry/polar.h"
#include "engine/geometry/polar_samples.h"
#include "engine/solve/finite_sets.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

constexpr RecursionShape kCriticalCanny{Strategy::kCanny, Fibers::kCritical};
constexpr RecursionShape kBabyGiant{Strategy::kBabyGiant};
constexpr RecursionShape kDivideConquer{Strategy::kDivideConquer};

std::string EllipsoidIn(std::size_t variables) {
  std::string text = Declaration(variables) + "7 = 0";
  for (std::size_t i = 0; i < variables; ++i)
    text += " + " + std::to_string(i + 2) + "*x" + std::to_string(i) + "^2";
  return text + "\n";
}

RecursionTree TreeOf(const std::string& problem, RecursionShape shape) {
  return ComputeComponents(problem, {.method = Method::kRoadmap, .shape = shape}).tree;
}

std::size_t DepthOf(const RecursionTree& tree) {
  return std::ranges::max(tree, {}, &RecursionNode::depth).depth;
}

Indices DimensionsOf(const RecursionTree& tree) {
  Indices dimensions;
  for (const RecursionNode& node : tree) dimensions.push_back(node.dimension);
  return dimensions;
}

std::string ReasonOf(const std::function<void()>& action) {
  const std::optional<Error> error = ErrorOf(action);
  return error ? error->reason() : "no error";
}

TEST(Strategies, DimensionFourHasDepthTwoByHalvesAndThreeByCanny) {
  EXPECT_EQ(DepthOf(TreeOf(EllipsoidIn(5), kDivideConquer)), 2);
  EXPECT_EQ(DepthOf(TreeOf(EllipsoidIn(5), {})), 3);
  EXPECT_EQ(DimensionsOf(TreeOf(EllipsoidIn(5), kDivideConquer)), (Indices{4, 2, 1, 1, 2, 1, 1}));
}

TEST(Strategies, GiantStepsFixTwoOfNineVariablesUntilThreeDimensionsAreLeft) {
  EXPECT_EQ(DimensionsOf(TreeOf(EllipsoidIn(9), kBabyGiant)),
            (Indices{8, 2, 1, 1, 6, 2, 1, 1, 4, 2, 1, 1, 2, 1, 1}));
}

TEST(Strategies, AnUnboundedSetTakesOneStepBeforeItIsHalved) {
  const RecursionTree tree = TreeOf("a^2 = 1 + b^2 + c^2 + d^2 + e^2", kDivideConquer);
  EXPECT_EQ(DimensionsOf(tree), (Indices{4, 1, 3, 2, 1, 1, 1}));
  EXPECT_EQ(tree[0].cuts, Fibers::kRegular);
  EXPECT_EQ(tree[2].cuts, Fibers::kCritical);
}

TEST(Strategies, TheTreeGivesDegreesWithinTheirBounds) {
  const RecursionTree tree = TreeOf("x^4 + y^4 + z^4 + x*y*z = 1", kCriticalCanny);
  ASSERT_EQ(tree.size(), 3);
  EXPECT_EQ(tree[0].degree, 4);
  EXPECT_EQ(tree[1].degree, 12);
  EXPECT_GT(tree[2].base_degree, 1);
  for (const RecursionNode& node : tree) EXPECT_LE(node.degree, std::stod(node.degree_bound));
}

TEST(Strategies, WhatDoesNotApplyIsRefusedByName) {
  EXPECT_EQ(ReasonOf([] { TreeOf("x^2 + y^2 = 1\nz^2 + w^2 = 1", kBabyGiant); }),
            "NOT_A_HYPERSURFACE");
  EXPECT_EQ(ReasonOf([] { TreeOf(EllipsoidIn(4), {Strategy::kDivideConquer, Fibers::kRegular}); }),
            "REGULAR_FIBERS");
  const Error error = ErrorOf([] {
                        TreeOf("a^30 + b^30 + c^30 + d^30 + e^30 + a*b*c*d*e = 1", kDivideConquer);
                      }).value();
  EXPECT_EQ(error.kind(), ErrorKind::kLimit);
  EXPECT_NE(std::string(error.what()).find("2.12184e+07"), std::string::npos) << error.what();
}

TEST(Strategies, AStrategyIsNotSwappedForDescent) {
  EXPECT_EQ(ComputeComponents(EllipsoidIn(3), {.shape = kDivideConquer}).method, Method::kRoadmap);
}

TEST(Strategies, LongerStepsCountSetsWithHandlesConesAndSeveralEquations) {
  const std::vector<std::pair<std::string, std::size_t>> sets = {
      {"(x^2 - 1)^2 + y^2 + z^2 + w^2 = 1/3", 2},
      {"(x^2 - 1)^2 + y^2 + z^2 + w^2 = 1", 1},
      {"(x^2 - 1)^2 + y^2 + z^2 + w^2 = 5/4", 1},
      {"x^2 + y^2 + z^2 + w^2 + v^2 = 4\nx + y + 2*v = 1", 1},
      {"x^2 + y^2 = 1\nz^2 = 2 - x - w^2", 1}};
  for (const auto& [problem, count] : sets) {
    EXPECT_EQ(ComputeComponents(problem, {.shape = kDivideConquer}).samples.size(), count)
        << problem;
  }
}

TEST(CriticalFibers, CountAsDescentDoesOnRandomSurfaces) {
  for (const std::uint64_t seed : Trials(2)) {
    Random random(seed);
    const std::string problem =
        Declaration(3) + "x0^4 + x1^2 + x2^2 + (" + DensePolynomial(3, 2, random) + ")/5";
    EXPECT_EQ(ComputeComponents(problem, {.seed = seed, .shape = kCriticalCanny}).samples.size(),
              ComputeComponents(problem).samples.size())
        << problem;
  }
}

TEST(CriticalFibers, TheExactRouteGivesTheSameGraph) {
  const std::string lobes =
      "x^2 + 3*y^2 = z^2*(4 - z^2)\npoint a = (0, 1, 1)\npoint b = (0, -1, -1)";
  const CurvesAnswer numeric = ComputeCurves(lobes, {.shape = kCriticalCanny});
  const CurvesAnswer exact =
      ComputeCurves(lobes, {.solver = Solver::kGroebner, .shape = kCriticalCanny});
  EXPECT_EQ(numeric.samples.size(), 1);
  EXPECT_EQ(numeric.vertices.size(), exact.vertices.size());
  EXPECT_EQ(numeric.edges.size(), exact.edges.size());
  // Conjugate fibers are one curve over Q.
  EXPECT_LT(numeric.curves.size(), 1 + numeric.tree[2].fibers);
}

TEST(CriticalFibers, APathStaysOnTheSet) {
  const std::string problem =
      "(x^2 + y^2 + z^2 + 8)^2 = 36*(x^2 + y^2)\npoint a = (4, 0, 0)\npoint b near (-2, 0.0001, 0)";
  const PathAnswer answer =
      ComputePath(problem, "a", "b", {.step = "0.2", .shape = kCriticalCanny});
  ASSERT_GT(answer.path.size(), 30);
  for (std::size_t i = 1; i < answer.path.size(); ++i) {
    EXPECT_LE(DistanceBetween(answer.path[i - 1], answer.path[i]), 0.2);
    EXPECT_TRUE(Abs(ConstraintValues(SystemOf(problem), answer.path[i])[0]) < Power(10, -11));
  }
}

class Papers : public ::testing::Test {
 protected:
  Parametrization Exact(const std::string& system) {
    return Solve(SystemOf("variables x, y\n" + system), setting_).value().parametrization;
  }

  /// Whether the set is all of the solutions of a system.
  bool Solves(const Parametrization& set, const std::string& text) {
    const System system = SystemOf(text);
    return AllVanishOn(set, system.equations, setting_) &&
           set.q.Degree() == Solve(system, setting_)->parametrization.q.Degree();
  }

  Context context_{{.threads = 2}};
  SolverSetting setting_{context_, Random(1)};
};

TEST_F(Papers, FiniteSetsHaveImagesUnionsAndLifts) {
  const Parametrization square = Exact("x^2 = 2\ny^2 = 3");
  const Parametrization diagonal =
      Exact("(x^2 - 2)*(x - 5)\n(y^2 - 3)*(x - 5)\n(y - 1)*(x^2 - 2)\n(y - 1)*(y^2 - 3)");
  EXPECT_FALSE(AllVanishOn(square, SystemOf("x^2 = 3").equations, setting_));
  EXPECT_TRUE(Solves(Projection(square, 1, setting_), "x^2 = 2"));
  EXPECT_TRUE(
      Solves(Image(square, SystemOf("x*y\nx^2/4").equations, setting_), "x^2 = 6\ny = 1/2"));
  EXPECT_TRUE(Solves(ChangeVariables(square, {{1, 1}, {0, 2}}, setting_),
                     "variables x, y\n(x - y/2)^2 = 2\ny^2 = 12"));
  EXPECT_EQ(Union(square, diagonal, setting_).q.Degree(), 5);
  EXPECT_TRUE(Solves(Union(Exact("x = 1\ny^2 = 3"), Exact("x = 2\ny^2 = 3"), setting_),
                     "(x - 1)*(x - 2)\ny^2 = 3"));
  const auto base = [&](const char* text) {
    return Solve(SystemOf(text), setting_)->parametrization;
  };
  EXPECT_TRUE(Solves(Lift(diagonal, base("(x^2 - 2)*(x - 7)"), setting_), "x^2 = 2\ny^2 = 3"));
  EXPECT_EQ(Lift(diagonal, base("x = 7"), setting_).q.Degree(), 0);
}

TEST_F(Papers, ReverseModeGivesTheDerivativesInLinearLength) {
  for (const std::uint64_t seed : Trials(5)) {
    Random random(seed);
    StraightLineProgram program;
    for (std::size_t i = 0; i < 4; ++i) program.Variable(i);
    program.Constant(random.NonZero(9));
    for (int i = 0; i < 15; ++i) {
      const std::size_t a = program.size() - 1;
      const std::size_t b = random.Below(program.size());
      const std::uint64_t kind = program.DegreeBound(a) > 5 ? random.Below(2) : random.Below(4);
      kind == 0 ? program.Add(a, b) : kind == 1 ? program.Subtract(b, a) : program.Multiply(a, b);
    }
    const std::vector output = {program.size() - 1};
    const Polynomials gradient = program.Expand(program.Gradient(output[0], 4), 4, context_);
    EXPECT_LE(program.size(), 5 * (output[0] + 1) + 2);
    for (std::size_t i = 0; i < 4; ++i)
      EXPECT_TRUE(gradient[i] == program.Expand(output, 4, context_)[0].Derivative(i)) << seed;
  }
}

// Examples 3.2, 5.2 and 5.5 of Safey El Din and Schost's "A nearly optimal algorithm".
TEST_F(Papers, LagrangeSystemsHaveThePapersTypesAndEquations) {
  const std::string variables = "variables x1, x2, x3, x4, x5, x6";
  const std::string f = "\nx1^2 + x4^2 + x5^2 - 1\nx2*x3 + x1*x6 + x3*x5 - 1\n";
  Matrix<Rational> identity(6, std::vector<Rational>(6));
  for (std::size_t i = 0; i < 6; ++i) identity[i][i] = 1;
  const LagrangeSystem first = LagrangeSystem(SystemOf(variables + f).equations, identity)
                                   .Polar(3, std::vector<Rational>{2, -1});
  EXPECT_EQ(first.type().ToText(), "(1, (6, 2), (2, 4), 0)");
  EXPECT_TRUE(
      first.Expand(context_).equations ==
      SystemOf(variables + ", a, b" + f + "2*a*x4\n2*a*x5 + b*x3\nb*x1\n2*a - b - 1").equations);
  EXPECT_EQ(DimensionOf(first.Expand(context_), setting_), 2);
  const LagrangeSystem second = first.Polar(2, std::vector<Rational>{3, 1, 4, 1, 5, 9});
  EXPECT_EQ(second.type().ToText(), "(2, (6, 2, 6), (2, 4, 7), 0)");
  EXPECT_EQ(second.Expand(context_).equations.size(), 13);
  EXPECT_EQ(second.Fiber(std::vector<Rational>{1}).type().ToText(), "(2, (6, 2, 6), (2, 4, 7), 1)");
  EXPECT_TRUE(first.type().DegreeBound(2) == Rational(7 * 4) * Power(8, 4));
}

TEST_F(Papers, APolarVarietyThatIsNoCompleteIntersectionHasItsOwn) {
  Random random(5);
  const System system = SystemOf(Declaration(6) + "x0^2 + x1^2 + x2^2 = 1\nx3^2 + x4*x5 + x0 = 2");
  const AlgebraicSet set(system.equations, 6, setting_);
  const auto forms = [&](std::size_t count) {
    Polynomials drawn;
    while (drawn.size() < count) drawn.push_back(DrawLinear(6, 1, random));
    return drawn;
  };
  const Variety surface = Variety(set).Polar(forms(3), context_);
  EXPECT_GT(surface.LastMinors().size(), 2);
  EXPECT_EQ(DimensionOf(set.Meet(surface.AllMinors()), setting_), 2);
  EXPECT_EQ(DimensionOf(set.Meet(surface.Polar(forms(2), context_).AllMinors()), setting_), 1);
}

TEST_F(Papers, GenericEquationsHaveAsManyCriticalPointsAsPredicted) {
  Random random(3);
  const System set = SystemOf(Declaration(3) + DensePolynomial(3, 3, random) + "\n" +
                              DensePolynomial(3, 2, random));
  const std::vector<Parametrization> samples = PolarSamples(set.equations, 3, 0.5, setting_);
  ASSERT_EQ(samples.size(), 2);
  EXPECT_EQ(PredictedCriticalPoints(set.equations, 3), 18);
  EXPECT_EQ(samples[0].q.Degree(), 18);
  EXPECT_EQ(samples[1].q.Degree(), 6);
  for (const Parametrization& sample : samples)
    EXPECT_TRUE(AllVanishOn(sample, set.equations, setting_));
  EXPECT_TRUE(SampleSizes(2, 3, 0.25)[0] == Rational(16 * 40) * Power(6, 10));
}

/// How many components the samples meet, as the engine labels them.
std::size_t ComponentsMet(std::string problem, const Options& options) {
  const SampleAnswer answer = SamplePoints(problem, options);
  EXPECT_EQ(answer.parametrizations.empty(), !options.exact);
  for (std::size_t i = 0; i < answer.samples.size(); ++i) {
    problem += "\npoint p" + std::to_string(i) + " near (";
    for (const std::string& coordinate : answer.samples[i]) problem += coordinate + ",";
    problem.back() = ')';
  }
  std::set<std::size_t> met;
  for (const PlacedPoint& point : ComputeComponents(problem).points) met.insert(point.component);
  return met.size();
}

TEST(Sample, MeetsEveryComponentOfASmoothSetByEachRoute) {
  for (const Options& options :
       {Options{}, Options{.exact = true}, Options{.exact = true, .epsilon = 1e-6}}) {
    EXPECT_EQ(ComponentsMet("x*y*(x - y) = 1", options), 3);
    EXPECT_EQ(ComponentsMet("x*y = 1\nz^2 - w^2 = 2", options), 4);
    EXPECT_EQ(ComponentsMet("x^2 = 2", options), 2);
    EXPECT_EQ(ComponentsMet("variables x, y", options), 1);
    EXPECT_EQ(ComponentsMet("x^2 + y^2 = -1", options), 0);
  }
}

TEST(Sample, TakesSingularSetsAndInequalities) {
  for (const bool exact : {false, true}) {
    EXPECT_EQ(ComponentsMet("y^2 = x^2*(x - 1)", {.exact = exact}), 2);
    EXPECT_EQ(ComponentsMet("x*y*(x^2 + y^2 - 1) > 0", {.exact = exact}), 4);
    EXPECT_EQ(ComponentsMet("y^2 = x^2*(x - 1)\nx != 2", {.exact = exact}), 4);
  }
}

TEST(Sample, NeedsNoHypothesis) {
  EXPECT_EQ(SamplePoints("x >= 1\ny >= 2\nx + y <= 3").samples,
            (std::vector<Coordinates>{{"1", "2"}}));
  const std::vector<Coordinates> on_lines =
      SamplePoints("(x^2 - 1)^2 + y^2 + 0*z = 0\nx*z != 1").samples;
  std::set<std::pair<bool, bool>> met;
  for (const Coordinates& point : on_lines)
    met.emplace(point[0] == "1", Doubles(point)[0] * Doubles(point)[2] > 1);
  EXPECT_EQ(met.size(), 4);
}

TEST(Sample, EpsilonIsRefusedOutsideThePapersHypotheses) {
  for (const char* problem : {"x^2 = y^3", "(x^2 + y^2 - 1)^2", "(x^2 + y^2 - 1)*(x^2 + 2*y^2 - 9)",
                              "x = y\n2*x = 2*y"}) {
    EXPECT_EQ(ReasonOf([&] { SamplePoints(problem, {.epsilon = 0.1}); }), "NOT_SMOOTH") << problem;
  }
  EXPECT_EQ(ReasonOf([] { SamplePoints("x > 0", {.epsilon = 0.1}); }), "INEQUALITY");
  EXPECT_EQ(ReasonOf([] { SamplePoints("x = 0", {.epsilon = 1}); }), "BAD_OPTION");
}

}  // namespace
}  // namespace roadmap::testing
