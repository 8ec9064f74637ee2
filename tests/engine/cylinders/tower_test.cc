#include "engine/cylinders/tower.h"

#include <gtest/gtest.h>

#include "tests/support/claims.h"

namespace roadmap::testing {
namespace {

/// Each variable takes the largest root of its polynomial.
cylinders::Tower TowerOf(StatedClaim& ring, const std::vector<std::string>& polynomials) {
  cylinders::Tower tower(ring.translation.table.variables());
  for (std::size_t i = 0; i < polynomials.size(); ++i) {
    const auto is_less = [&](const auto& a, const auto& b) {
      return tower.Compare(a, b, i, ring.budget) < 0;
    };
    tower.Push(i,
               std::ranges::max(tower.Roots(ring.PolyOf(polynomials[i]), i, ring.budget), is_less));
  }
  return tower;
}

TEST(Tower, TellsAnIdentityAmongNestedRootsFromANearMiss) {
  StatedClaim ring("variables x, y, z");
  // √(5 + 2√6) = √2 + √3.
  const cylinders::Tower tower = TowerOf(ring, {"x^2 - 2", "y^2 - 3", "z^2 - 5 - 2*x*y"});
  EXPECT_EQ(tower.Sign(ring.PolyOf("z - x - y + 1e-200"), ring.budget), 1);
  EXPECT_EQ(tower.Sign(ring.PolyOf("z - x - y"), ring.budget), 0);
  EXPECT_EQ(tower.Sign(ring.PolyOf("z - x - y - 1e-200"), ring.budget), -1);
  EXPECT_EQ(tower.Sign(ring.PolyOf("z + x + y"), ring.budget), 1);
}

TEST(Tower, FindsRootsThatAreMultipleOnlyAboveIt) {
  StatedClaim ring("variables x, y");
  const cylinders::Tower tower = TowerOf(ring, {"x^2 - 2"});
  const auto count = [&](const char* text) {
    return tower.Roots(ring.PolyOf(text), 1, ring.budget).size();
  };
  EXPECT_EQ(count("y^2 - 2*x*y + 2"), 1);
  EXPECT_EQ(count("y^2 - 2*x*y + 2 - 1e-150"), 2);
  EXPECT_EQ(count("y^2 - 2*x*y + 2 + 1e-150"), 0);
  EXPECT_EQ(count("(x^2 - 2)*y^9 + y*(y - x)^3*(y + 1)^2"), 3);
}

}  // namespace
}  // namespace roadmap::testing
