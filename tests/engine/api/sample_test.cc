#include <gtest/gtest.h>

#include <set>

#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

/// How many components the samples meet, as the engine labels them.
std::size_t ComponentsSampled(std::string problem, const Options& options) {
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
    EXPECT_EQ(ComponentsSampled("x*y*(x - y) = 1", options), 3);
    EXPECT_EQ(ComponentsSampled("x*y = 1\nz^2 - w^2 = 2", options), 4);
    EXPECT_EQ(ComponentsSampled("x^2 = 2", options), 2);
    EXPECT_EQ(ComponentsSampled("variables x, y", options), 1);
    EXPECT_EQ(ComponentsSampled("x^2 + y^2 = -1", options), 0);
  }
}

TEST(Sample, TakesSingularSetsAndInequalities) {
  for (const bool exact : {false, true}) {
    EXPECT_EQ(ComponentsSampled("y^2 = x^2*(x - 1)", {.exact = exact}), 2);
    EXPECT_EQ(ComponentsSampled("x*y*(x^2 + y^2 - 1) > 0", {.exact = exact}), 4);
    EXPECT_EQ(ComponentsSampled("y^2 = x^2*(x - 1)\nx != 2", {.exact = exact}), 4);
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

TEST(Sample, StopsAtOnePointIfAsked) {
  const SampleAnswer answer = SamplePoints("x*y*(x - y) = 1\nz^2 = 2", {.first = true});
  EXPECT_TRUE(answer.is_first && answer.samples.size() == 1);
  EXPECT_EQ(answer.certainty, Certainty::kProved);
  EXPECT_EQ(SamplePoints("rank [[x, 1], [2, x]] < 2", {.first = true}).samples.size(), 1);
  EXPECT_EQ(ErrorOf([] { SamplePoints("x = 0", {.exact = true, .first = true}); })->reason(),
            "BAD_OPTION");
}

TEST(Sample, EpsilonIsRefusedOutsideThePapersHypotheses) {
  for (const char* problem : {"x^2 = y^3", "(x^2 + y^2 - 1)^2", "(x^2 + y^2 - 1)*(x^2 + 2*y^2 - 9)",
                              "x = y\n2*x = 2*y"}) {
    EXPECT_EQ(ErrorOf([&] { SamplePoints(problem, {.epsilon = 0.1}); }).value().reason(),
              "NOT_SMOOTH")
        << problem;
  }
  EXPECT_EQ(ErrorOf([] { SamplePoints("x > 0", {.epsilon = 0.1}); }).value().reason(),
            "INEQUALITY");
  EXPECT_EQ(ErrorOf([] { SamplePoints("x = 0", {.epsilon = 1}); }).value().reason(), "BAD_OPTION");
}

}  // namespace
}  // namespace roadmap::testing
