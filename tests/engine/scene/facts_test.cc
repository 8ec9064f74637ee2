#include "engine/scene/facts.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

/// In sorted order, each component as its dimension and "b" or "u", with "?" for what is not known.
std::string ShortFacts(const std::vector<ComponentFacts>& facts) {
  std::vector<std::string> words;
  for (const auto& [dimension, is_bounded] : facts) {
    words.push_back(dimension ? std::to_string(*dimension) : "?");
    words.back() += !is_bounded ? '?' : *is_bounded ? 'b' : 'u';
  }
  std::ranges::sort(words);
  std::string text;
  for (const std::string& word : words) text += (text.empty() ? "" : " ") + word;
  return text;
}

/// It also requires the saved scene to give the same.
std::string FactsBy(Method method, const std::string& problem) {
  const ComponentsAnswer answer = ComputeComponents(problem, {.method = method, .save = true});
  EXPECT_TRUE(Scene(answer.scene).Components().facts == answer.facts) << problem;
  return ShortFacts(answer.facts);
}

TEST(Facts, ComeFromCriticalPoints) {
  EXPECT_EQ(FactsBy(Method::kDescent, "y^2 = x^3 - x"), "1b 1u");
  EXPECT_EQ(FactsBy(Method::kDescent, "z^2 - x^2 - y^2 = 1"), "2u 2u");
  EXPECT_EQ(FactsBy(Method::kDescent, "(x^2 + y^2 + z^2 - 1)*(z - 2) = 0"), "2b 2u");
  EXPECT_EQ(FactsBy(Method::kDescent, "x^2 = 2\ny = x"), "0b 0b");
  EXPECT_EQ(FactsBy(Method::kDescent, "x^2 + y^2 = -1"), "");
}

TEST(Facts, TellALonePointFromACurve) {
  EXPECT_EQ(FactsBy(Method::kRoadmap, "y^2 = x^2*(x - 1)"), "0b 1u");
  EXPECT_EQ(FactsBy(Method::kRoadmap, "(x^2 + y^2)^2 = x^2 - y^2"), "1b");
  EXPECT_EQ(FactsBy(Method::kRoadmap, "y^2 = x^3 + x^2\nx < 1"), "1b");
  EXPECT_EQ(FactsBy(Method::kRoadmap, "variables x, y, z\nx^2 + y^2 = 1"), "2u");
}

TEST(Facts, ComeFromCellsOfEveryWidth) {
  EXPECT_EQ(FactsBy(Method::kCells, "x^2*(x - 1) >= 0"), "0b 1u");
  EXPECT_EQ(FactsBy(Method::kCells,
                    "(x = 0 and 0 <= y <= 1) or (x = 2 and y = 3) or x = 4 or (x > 5 and y > 0)"),
            "0b 1b 1u 2u");
  EXPECT_EQ(FactsBy(Method::kCells, "1 <= x <= 1 + 1e-30"), "1b");
  EXPECT_EQ(FactsBy(Method::kCells, "x^2 + y^2 != 1"), "2b 2u");
  // Cells know that two discs touch, and not that this point is all that they share.
  EXPECT_EQ(FactsBy(Method::kCells, "(x - 1)^2 + y^2 <= 1\n(x + 1)^2 + y^2 <= 1"), "?b");
}

TEST(Facts, OfAUnionAreThoseOfItsLargestPiece) {
  const std::string lollipop = "x^2 + y^2 < 1 or (y = 0 and 0 < x < 2) or (x - 4)^2 + y^2 = 1";
  EXPECT_EQ(FactsBy(Method::kCells, lollipop), "1b 2b");
  EXPECT_EQ(FactsBy(Method::kDescent, lollipop), "1b 2b");
  EXPECT_EQ(FactsBy(Method::kDescent, "x^2 + y^2 = 1 or y = 0 or (x = 0 and y = 5)"), "0b 1u");
  // The quotient is unbounded here, and the set is not.
  EXPECT_EQ(FactsBy(Method::kDescent, "sqrt(1/x) > 1"), "1b");
}

TEST(Facts, ComeFromRaysAndFromTheSignsOfWalls) {
  EXPECT_EQ(FactsBy(Method::kDescent, "x^2 + y^2 != 1"), "2b 2u");
  EXPECT_EQ(FactsBy(Method::kDescent, "x*y*(x + y - 1) > 0"), "2u 2u 2u");
  EXPECT_EQ(FactsBy(Method::kDescent, "x*y*(x + y - 1) < 0"), "2b 2u 2u 2u");
  EXPECT_EQ(FactsBy(Method::kDescent, "x^2 + y^2 < 1e60"), "2b");
  EXPECT_EQ(FactsBy(Method::kDescent, "a*a + b*b + c*c + d*d + e*e + f*f + g*g + h*h = 1"), "7b");
}

TEST(Facts, CountAnAngleOnceAndAsBounded) {
  for (const Method method : {Method::kDescent, Method::kRoadmap, Method::kCells})
    EXPECT_EQ(FactsBy(method, "angles q\nx = cos(q)"), "1b");
  EXPECT_EQ(FactsBy(Method::kDescent, "angles p, q\ncos(p) + cos(q) > 1/2"), "2b");
  EXPECT_EQ(FactsBy(Method::kDescent, "angles q\nx*cos(q) = 1"), "1u 1u");
}

TEST(Facts, NeedNoFormula) {
  EXPECT_EQ(FactsBy(Method::kRoadmap, "rank [[x, y], [y, 1 - x]] < 2"), "1b");
  EXPECT_EQ(FactsBy(Method::kRoadmap, "rank [[x, y], [y, 1]] < 2"), "1u");
}

TEST(Facts, OfAProductFollowItsSamples) {
  const ComponentsAnswer answer = ComputeComponents("x = 0 or x > 1\ny = 0 or 1 < y < 2");
  ASSERT_EQ(answer.facts.size(), 4);
  for (std::size_t i = 0; i < 4; ++i) {
    const std::vector<double> at = Doubles(answer.samples[i]);
    EXPECT_EQ(answer.facts[i].dimension, (at[0] > 0 ? 1 : 0) + (at[1] > 0 ? 1 : 0));
    EXPECT_EQ(answer.facts[i].is_bounded, at[0] == 0);
  }
  EXPECT_EQ(ShortFacts(FactsOfProduct({{1, {}}}, {{{}, false}, {2, true}})), "3? ?u");
}

TEST(Facts, SurviveAnAffineMap) {
  for (const std::uint64_t seed : Trials(3)) {
    Random random(seed);
    const std::string moved = AffineChange({"u", "v"}, random);
    EXPECT_EQ(FactsBy(Method::kDescent, moved + "v^2 = u^3 - u"), "1b 1u") << moved;
    EXPECT_EQ(FactsBy(Method::kRoadmap, moved + "v^2 = u^2*(u - 1)"), "0b 1u") << moved;
  }
}

}  // namespace
}  // namespace roadmap::testing
