#include "engine/cylinders/covering.h"

#include <gtest/gtest.h>

#include "tests/support/claims.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

/// It expects the same answer in every order of the variables.
bool IsCoveredAsEmpty(const std::string& text) {
  StatedClaim stated(text);
  auto& [table, claim, order, names] = stated.translation;
  std::optional<bool> is_empty;
  do {
    const bool own = Cover(claim, cylinders::Tower(table.variables()), order,
                           cylinders::Goal::kOnePoint, table, stated.budget)
                         .empty();
    EXPECT_EQ(own, is_empty.value_or(own)) << text;
    is_empty = own;
  } while (std::ranges::next_permutation(order).found);
  return *is_empty;
}

TEST(Covering, TellsTouchingFromMissing) {
  EXPECT_FALSE(IsCoveredAsEmpty("x^2 + y^2 + z^2 <= 2\nx + y >= 2"));
  EXPECT_TRUE(IsCoveredAsEmpty("x^2 + y^2 + z^2 < 2\nx + y >= 2"));
  EXPECT_FALSE(IsCoveredAsEmpty("(x^2 - 2)^2 + (y^2 - x)^2 + (z*y - 1)^2 <= 0"));
  EXPECT_TRUE(IsCoveredAsEmpty("x^4*y^2 + x^2*y^4 + 1 < 3*x^2*y^2"));
}

TEST(Covering, GoesOnWhereAPolynomialVanishesOnAWholeFibre) {
  EXPECT_FALSE(IsCoveredAsEmpty("x*z = y\nx^2 + y^2 <= 0\nz^2 = 3"));
  EXPECT_FALSE(IsCoveredAsEmpty("(x^2 - 2)*z^2 = y\n(x^2 - 2)*z + y^3 = 0\nz > 5\nz*y^2 <= 0"));
  EXPECT_TRUE(IsCoveredAsEmpty("x^2*z = y^2\nz < 0\nx^2 + y^2 > 0"));
}

TEST(Covering, AgreesWithItselfInEveryOrder) {
  std::size_t empty = 0;
  const std::vector<std::uint64_t> seeds = Trials(24);
  for (const std::uint64_t seed : seeds) {
    Random random(seed);
    std::string text = "variables x, y, z";
    for (const char* relation : {" = 0", " <= 0", " > 0", " <= 0"})
      text += "\n" + SparsePolynomial(3, random) + relation;
    empty += IsCoveredAsEmpty(text) ? 1 : 0;
  }
  EXPECT_GT(empty, 0);
  EXPECT_LT(empty, seeds.size());
}

}  // namespace
}  // namespace roadmap::testing
