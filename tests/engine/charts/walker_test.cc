#include "engine/charts/walker.h"

#include <gtest/gtest.h>

#include "tests/engine/charts/planted.h"

namespace roadmap::charts {
namespace {

/// Whether the walk between the posts beside two points is proved.
bool Walks(const std::string& problem, const Point& from, const Point& to) {
  const Planted set(problem);
  Walker walker(*set.pieces, set.pieces->all.at(0));
  std::vector<Post> chain;
  return walker.Walk(walker.PostNear(from).value(), walker.PostNear(to).value(), 4096, chain);
}

TEST(ChartWalker, FollowsItsOwnSheetAndNotOneThatIsAMillionthAway) {
  const std::string sheets = "variables x, y\nx^2 = y^2 + 0.25e-12\n-1 < x < 1\n";
  EXPECT_TRUE(Walks(sheets, {5e-7, 0}, {0.5, 0.5}));
  EXPECT_FALSE(Walks(sheets, {5e-7, 0}, {-5e-7, 0}));
  EXPECT_FALSE(Walks(sheets, {0.5, 0.5}, {-0.4, -0.4}));
}

TEST(ChartWalker, DoesNotStepOverAThinBand) {
  const Point north = {0.6, 0, 0.8};
  const Point south = {0.8, 0, -0.6};
  EXPECT_TRUE(Walks(kSphere + "z <= 0.1 or z >= 0.1\n", north, south));
  EXPECT_FALSE(Walks(kSphere + "z <= 0.1 or z >= 0.100000001\n", north, south));
  EXPECT_FALSE(Walks(kSphere + "z < 0.1 or z > 0.1\n", north, south));
}

TEST(ChartWalker, ABoxThatHoldsTwoArcsIsNoChart) {
  const Planted set("variables x, y\nx^2 + y^2 = 1\n");
  Walker walker(*set.pieces, set.pieces->all.at(0));
  EXPECT_TRUE(walker.IsInsideChart({{-0.1, 0.1}, {0.9, 1.1}}));
  EXPECT_FALSE(walker.IsInsideChart({{-0.1, 0.1}, {-1.1, 1.1}}));
}

}  // namespace
}  // namespace roadmap::charts
