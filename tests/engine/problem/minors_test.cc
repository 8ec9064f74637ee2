#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

using ::testing::IsEmpty;

TEST(Minors, VanishJustWhereTheRankIsLow) {
  // The third row is the sum of the others just if y = x.
  const std::string rank = "rank [[1, 2, 0, x], [0, 1, 3, sqrt(2)], [1, 3, 3, y + sqrt(2)]] < ";
  EXPECT_TRUE(HoldsAt(rank + "3", 5, 5));
  EXPECT_FALSE(HoldsAt(rank + "3", 5, 4));
  EXPECT_FALSE(HoldsAt(rank + "2", 5, 5));
  EXPECT_EQ(ParseProblem(rank + "2").formula.atoms.size(), 18);
  EXPECT_THAT(ParseProblem(rank + "3").ranks, IsEmpty());
}

}  // namespace
}  // namespace roadmap::testing
