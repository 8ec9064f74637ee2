#include "engine/terrain/terrain.h"

#include <gtest/gtest.h>

#include "tests/support/formulas.h"

namespace roadmap::cells {
namespace {

/// Whether the two lines contradict each other, and whether they are apart.
std::pair<bool, bool> RelationOf(const std::string& lines) {
  const Terrain terrain(testing::FormulaOf("variables x, y;" + lines), Context());
  const Literal a = terrain.LiteralOf(terrain.clauses()[0]);
  const Literal b = terrain.LiteralOf(terrain.clauses()[1]);
  return {terrain.Contradict(a, b), terrain.AreApart(a, b)};
}

TEST(Terrain, KnowsHowTheSidesOfAFamilyRelate) {
  EXPECT_EQ(RelationOf("x + y > 1;2*y + 2*x < 2"), std::pair(true, true));
  EXPECT_EQ(RelationOf("x + y > 1;1 - x >= y"), std::pair(true, false));
  EXPECT_EQ(RelationOf("x + y >= 1;x + y <= 1"), std::pair(false, false));
  EXPECT_EQ(RelationOf("x + y >= sqrt(2);x + y <= 1.414"), std::pair(true, true));
  EXPECT_EQ(RelationOf("x + y > 1;x - y < 0"), std::pair(false, false));
}

TEST(Terrain, GivesFacesThatDoublesCannotTellApartPlacesOfTheirOwn) {
  const Terrain terrain(testing::FormulaOf("x > 1;x < 1 + 1e-30;x < 1 + 2e-30"), Context());
  EXPECT_EQ(terrain.surfaces()[0].place, 1);
  EXPECT_EQ(terrain.surfaces()[1].place, 1 + 0x1p-52);
  EXPECT_EQ(terrain.surfaces()[2].axis, -1);
}

}  // namespace
}  // namespace roadmap::cells
