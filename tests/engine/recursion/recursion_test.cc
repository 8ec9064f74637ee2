#include <gtest/gtest.h>

#include <set>

#include "engine/api/engine.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

struct Shape {
  std::string name;
  std::vector<std::string> variables;
  std::string equations;
  std::size_t components;
};

void PrintTo(const Shape& shape, std::ostream* out) { *out << shape.name; }

const std::vector<Shape> kShapes = {
    {"Hyperbola", {"x", "y"}, "x*y = 1", 2},
    {"NestedOvals", {"x", "y"}, "(x^2 + y^2 - 1)*(x^2 + 2*y^2 - 9)", 2},
    {"CassiniOvalsAlmostTouching", {"x", "y"}, "(x^2 + y^2 + 1)^2 - 4*x^2 = 1 - 1e-25", 2},
    {"CassiniOvalJustJoined", {"x", "y"}, "(x^2 + y^2 + 1)^2 - 4*x^2 = 1 + 1e-25", 1},
    {"Lemniscate", {"x", "y"}, "(x^2 + y^2 + 1)^2 - 4*x^2 = 1", 1},
    {"CuspAndAcnode", {"x", "y"}, "y^2 = x^2*(x - 1)^3", 2},
    {"ParabolasCrossingAtRootTwo", {"x", "y"}, "y^2 = (x^2 - 2)^2", 1},
    {"TangentParabolas", {"x", "y"}, "y^2 = x^4", 1},
    {"NoRealPoint", {"x", "y", "z"}, "x^2 + y^2 + z^4 = -1", 0},
    {"OneSheet", {"x", "y", "z"}, "x^2 + y^2 - z^2 = 1e-20", 1},
    {"TwoSheets", {"x", "y", "z"}, "x^2 + y^2 - z^2 = -1e-20", 2},
    {"Cone", {"x", "y", "z"}, "x^2 + y^2 = z^2", 1},
    {"BeadsJoinedAtRootThree", {"x", "y", "z"}, "y^2 + z^2 = (x^2 - 3)^2*(4 - x^2)", 1},
    {"Horn", {"x", "y", "z"}, "x^3 = y^2 + z^2", 1},
    {"Torus", {"x", "y", "z"}, "(x^2 + y^2 + z^2 + 8)^2 = 36*(x^2 + y^2)", 1},
    {"FourDrops", {"x", "y", "z"}, "(x^2 - 1)^2 + (y^2 - 1)^2 + z^2 = 1/2", 4},
    {"SpheresTouching", {"x", "y", "z"}, "(x^2 + y^2 + z^2 - 2*x)*(x^2 + y^2 + z^2 + 4*x)", 1},
    {"Viviani", {"x", "y", "z"}, "x^2 + y^2 + z^2 = 4\n(x - 1)^2 + y^2 = 1", 1},
    {"DrilledSphere", {"x", "y", "z"}, "x^2 + y^2 + z^2 = 4\nx^2 + y^2 = 1", 2},
    {"HyperbolaTimesCircle", {"x", "y", "z", "w"}, "x*y = 1\nz^2 + w^2 = 1", 2},
    {"ConeOverATorus", {"x", "y", "z", "w"}, "x^2 + y^2 = z^2 + w^2", 1},
    {"ThreeDimensionalSheets", {"x", "y", "z", "w"}, "x^2 = 1 + y^2 + z^2 + w^2", 2},
};

class Recursion : public ::testing::TestWithParam<Shape> {};

TEST_P(Recursion, CountSurvivesAffineChangesAndSeeds) {
  for (const std::uint64_t seed : Trials(3)) {
    Random random(seed);
    const std::string problem = AffineChange(GetParam().variables, random) + GetParam().equations;
    for (const Method method : {Method::kRoadmap, Method::kAuto}) {
      EXPECT_EQ(ComputeComponents(problem, {.seed = seed, .method = method}).samples.size(),
                GetParam().components)
          << "seed " << seed << "\n"
          << problem;
    }
  }
}

TEST_P(Recursion, CriticalFibersGiveTheSameCount) {
  // Three steps of one dimension through algebraic values would take minutes.
  const RecursionShape shape{Strategy::kDivideConquer,
                             GetParam().variables.size() > 3 ? Fibers::kAuto : Fibers::kCritical};
  for (const std::uint64_t seed : Trials(1)) {
    EXPECT_EQ(
        ComputeComponents(GetParam().equations, {.seed = seed, .shape = shape}).samples.size(),
        GetParam().components)
        << "seed " << seed;
  }
}

TEST_P(Recursion, SamplesGivenBackLandOnTheirOwnComponents) {
  std::string problem = "variables";
  for (const std::string& name : GetParam().variables) problem += " " + name;
  problem += "\n" + GetParam().equations + "\n";
  const std::vector<Coordinates> samples =
      ComputeComponents(problem, {.method = Method::kRoadmap}).samples;
  ASSERT_EQ(samples.size(), GetParam().components);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    problem += "point p" + std::to_string(i) + " near (";
    for (const std::string& coordinate : samples[i]) problem += coordinate + ",";
    problem.back() = ')';
    problem += "\n";
  }
  std::set<std::size_t> labels;
  for (const PlacedPoint& point : ComputeComponents(problem, {.seed = 9}).points)
    labels.insert(point.component);
  EXPECT_EQ(labels.size(), samples.size());
}

INSTANTIATE_TEST_SUITE_P(Shapes, Recursion, ::testing::ValuesIn(kShapes),
                         [](const auto& given) { return given.param.name; });

}  // namespace
}  // namespace roadmap::testing
