#include "engine/cells/flood.h"

#include <gtest/gtest.h>

#include "tests/support/formulas.h"

namespace roadmap {
namespace {

TEST(Flood, NamesTheLinesOfAPocketInAnUnboundedSet) {
  const Formula formula = testing::FormulaOf(
      "variables x, y;y < 9 + x^2;(x - 1)^2 + y^2 > 0.9;(x + 1)^2 + y^2 > 0.9;"
      "(x - 7)^2 + y^2 > 1;x^2 + (y - 1)^2 > 0.9;x^2 + (y + 1)^2 > 0.9");
  Context context;
  const std::vector<Rational> pocket = {0, 0};
  const std::vector<Rational> far = {20, -30};
  for (const auto& [from, to] : {std::pair(pocket, far), std::pair(far, pocket)}) {
    Flood flood(formula, from, to, context);
    ASSERT_EQ(flood.Advance(100'000), Flood::Outcome::kApart);
    EXPECT_EQ(flood.BlockingLines(), (std::vector<std::size_t>{3, 4, 6, 7}));
  }
}

TEST(Flood, PartsPointsOfACurveAndNeverPartsJoinedOnes) {
  const Formula formula = testing::FormulaOf("variables x, y;x^2 - y^2 = 1");
  const std::vector<Range> right = {1, 0};
  Context context;
  const Formula cut = testing::FormulaOf("variables x, y;x^2 + 4*y^2 = 1;x^2 > 0.01");
  EXPECT_EQ(Flood(cut, right, std::vector<Range>{-1, 0}, context).Advance(100'000),
            Flood::Outcome::kApart);
  Flood along(formula, right, std::vector<Range>{1.25, 0.75}, context);
  EXPECT_EQ(along.Advance(5'000), Flood::Outcome::kUnknown);
  EXPECT_GT(along.Corridor().size(), 2U);
}

}  // namespace
}  // namespace roadmap
