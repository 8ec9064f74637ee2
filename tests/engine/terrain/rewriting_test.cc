#include "engine/terrain/rewriting.h"

#include <gtest/gtest.h>

#include "tests/support/formulas.h"

namespace roadmap::cells {
namespace {

TEST(Rewriting, KeepsTheSetOnItsBoundaryToo) {
  const std::vector<std::pair<std::string, std::string>> comparisons = {
      {"abs(x) + abs(y)", "1"},
      {"min(x, y) - max(x, 2*y)", "-1"},
      {"(x - y)^2", "1"},
      {"(x - y)^2", "0"},
      {"(x - y)^2", "-1"},
      {"-3*(x + y)^4", "-2"},
      {"(x + y)^3", "-1"},
      {"sqrt(x + y)", "1"},
      {"sqrt(x)", "0"},
      {"2*sqrt(x)", "y"},
      {"y", "sqrt(x*y)"},
      {"(x - y)^(1/3)", "-1"},
      {"x*y*(x - y)", "0"},
      {"x/y", "0"},
      {"x/y", "1"},
      {"x/x + y^2", "2"},
      {"x^3 - 2*x^2*y", "-x*y^2"},
      {"1/x + 1/y", "2"},
      {"-sqrt(2)*x", "1"},
      {"x^2 + y^2", "0"},
      {"sin(x)^2", "sin(y)^2"},
      {"x*y", "y*x"}};
  for (const auto& [left, right] : comparisons) {
    for (const char* relation : {" > ", " >= ", " < ", " <= ", " = ", " != "}) {
      const std::string text = left + relation + right;
      const Formula stated = testing::FormulaOf(
          (text.starts_with("sin") ? "angles x, y;-9 < x < 9;-9 < y < 9;" : "variables x, y;") +
          text);
      const Formula rewritten = Rewritten(stated, Context());
      for (int k = 0; k < 49; ++k) {
        const std::vector<Rational> point = {Rational(k % 7 - 3, 2), Rational(k / 7 - 3, 2)};
        ASSERT_EQ(testing::IsInSet(rewritten, point), testing::IsInSet(stated, point))
            << text << " at " << point[0].ToString() << ", " << point[1].ToString();
      }
    }
  }
}

TEST(Rewriting, TurnsAThinWallIntoItsTwoSides) {
  const Formula wall = Rewritten(testing::FormulaOf("(y - x^2)^2 > 1e-18"), Context());
  ASSERT_EQ(wall.root.parts.size(), 1U);
  EXPECT_EQ(wall.root.parts[0].kind, Clause::Kind::kAny);
  EXPECT_EQ(wall.root.parts[0].parts.size(), 2U);
}

}  // namespace
}  // namespace roadmap::cells
