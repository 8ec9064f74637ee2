#include "engine/formula/bounds.h"

#include <gtest/gtest.h>

#include "engine/problem/parser.h"

namespace roadmap {
namespace {

std::optional<std::vector<Interval>> BoundsOf(const std::string& constraints) {
  return ProveBounds(ParseProblem("variables x, y\n" + constraints).formula, Context());
}

/// The bounds hold [low, high], and lie within `slack` of it.
void ExpectSide(Interval side, double low, double high, double slack = 1e-9) {
  EXPECT_TRUE(side.low <= low && side.low >= low - slack) << side.low;
  EXPECT_TRUE(side.high >= high && side.high <= high + slack) << side.high;
}

TEST(Bounds, FollowFromLimitsAndSumsOfSquares) {
  ExpectSide(BoundsOf("0 < x < 10\n-1 <= 2*y <= 3")->at(1), -0.5, 1.5);
  ExpectSide(BoundsOf("(x - 1)^2 + y^2 = 4")->at(0), -1, 3);
  ExpectSide(BoundsOf("x > 0\ny > 0\nx + y < 3")->at(1), 0, 3);
}

TEST(Bounds, FollowThroughUnionsKinksAndRoots) {
  ExpectSide(BoundsOf("x^2 + y^2 < 1 or (x - 5)^2 + y^2 < 4")->at(0), -1, 7);
  ExpectSide(BoundsOf("abs(x) + sqrt(y) < 3")->at(1), 0, 9);
  ExpectSide(BoundsOf("max(abs(x), y^2) <= 4")->at(0), -4, 4);
}

TEST(Bounds, FollowFromTheTermsThatGrowFastest) {
  ExpectSide(BoundsOf("(x^2 + y^2 + 3)^2 = 16*(x^2 + y^2)")->at(0), -3, 3, 8);
  ExpectSide(BoundsOf("x^2 + x*y + y^2 < 3")->at(0), -2, 2, 8);
  ExpectSide(BoundsOf("x^4 + y^2 < x*y + 1")->at(1), -1, 1, 16);
}

TEST(Bounds, AreInfiniteWhereTheSetIsUnbounded) {
  EXPECT_EQ(BoundsOf("x*y = 1")->at(0), Interval::Whole());
  EXPECT_EQ(BoundsOf("(x - y)^2 < 1")->at(0), Interval::Whole());
  EXPECT_EQ(BoundsOf("y > x^2")->at(1), Interval(0, kInfinity));
}

TEST(Bounds, ShowSomeSetsEmpty) { EXPECT_FALSE(BoundsOf("x^2 + y^2 < -1")); }

}  // namespace
}  // namespace roadmap
