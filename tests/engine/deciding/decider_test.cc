#include "engine/deciding/decider.h"

#include <gtest/gtest.h>

#include <set>

#include "engine/api/job.h"
#include "tests/support/claims.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

std::vector<Coordinates> PointsFound(const std::string& text, deciding::Goal goal) {
  Reading reading(text, {});
  return deciding::FindPoints(reading.problem.formula, reading.problem.axes, goal, 10,
                              reading.setting)
      .value();
}

bool HasPoint(const std::string& text) {
  return !PointsFound(text, deciding::Goal::kOnePoint).empty();
}

TEST(Decider, SamplesEveryComponentThatAnotherMethodCounts) {
  std::size_t compared = 0;
  for (const std::uint64_t seed : Trials(16)) {
    Random random(seed);
    std::string text = "variables x, y\n" + SparsePolynomial(2, random) + " != 0\n";
    text += SparsePolynomial(2, random) + (seed % 2 == 0 ? " > 0" : " = 0");
    std::string named = text;
    for (const Coordinates& p : PointsFound(text, deciding::Goal::kEveryComponent))
      named += "\npoint p" + std::to_string(named.size()) + " near (" + p[0] + ", " + p[1] + ")";
    ComponentsAnswer answer;
    const auto refusal =
        ErrorOf([&] { answer = ComputeComponents(named, {.method = Method::kDescent}); });
    if (refusal && refusal->kind() == ErrorKind::kUnsupported) continue;
    ASSERT_FALSE(refusal) << named << "\n" << refusal->what();
    std::set<std::size_t> met;
    for (const PlacedPoint& point : answer.points) met.insert(point.component);
    EXPECT_EQ(met.size(), answer.samples.size()) << named;
    ++compared;
  }
  EXPECT_GT(compared, 8);
}

TEST(Decider, ProvesAPointOfARigidSet) {
  // Four unit vectors in space with no angle less than a regular tetrahedron's.
  std::string text;
  for (const char a : std::string("abcd")) {
    for (char b = 'a'; b <= a; ++b) {
      for (const char* axis : {"1", "2", "3"})
        text += std::string(" + ") + a + axis + "*" + b + axis;
      text += a == b ? " = 1;\n" : " <= -1/3;\n";
    }
  }
  EXPECT_TRUE(HasPoint(text));
}

TEST(Decider, TakesFormulasThatAreNotAlgebraic) {
  EXPECT_FALSE(HasPoint("angles q\n0 <= q <= 3\nq*cos(q) > 0.57"));
  EXPECT_TRUE(HasPoint("angles q\n0 <= q <= 3\nq*cos(q) > 0.56"));
}

TEST(Decider, KeepsTheStrictnessOfABoundWhenItPeelsAVariableOff) {
  const auto count = [](const std::string& text) {
    return PointsFound(text, deciding::Goal::kEveryComponent).size();
  };
  EXPECT_EQ(count("x >= 0\nx^3 + x + y^2 <= 0"), 1);
  EXPECT_EQ(count("x > 0\nx^3 + x + y^2 <= 0"), 0);
  EXPECT_EQ(count("x*y = 1"), 2);
  EXPECT_EQ(count("x <= 0\nx^6 + y^2 = 0"), 1);
  EXPECT_EQ(count("x < 0\nx^4 - x^2 = -1/4"), 1);
}

}  // namespace
}  // namespace roadmap::testing
