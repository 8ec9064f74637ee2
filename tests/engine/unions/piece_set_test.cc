#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

using ::testing::ElementsAre;

ComponentsAnswer Placed(const std::string& set, const std::string& points) {
  return ComputeComponents("variables x, y\n" + set + "\n" + points, {.method = Method::kDescent});
}

TEST(PieceSet, PutsAPointOnTheNearestPiece) {
  const ComponentsAnswer answer = Placed(
      "y = 0 or y = 1e-4", "point a near (5, 4e-5)\npoint b near (5, 6e-5)\npoint c = (0, 0)");
  EXPECT_THAT(answer.points[0].coordinates, ElementsAre("5", "0"));
  EXPECT_THAT(answer.points[1].coordinates, ElementsAre("5", "0.0001"));
  EXPECT_NE(answer.points[1].component, answer.points[2].component);
  EXPECT_EQ(ErrorOf([] { Placed("y = 0 or y = 1e-4", "point a near (5, 5e-5)"); })->reason(),
            "POINT_IS_AMBIGUOUS");
}

TEST(PieceSet, MeasuresInTheDeclaredVariables) {
  // The hidden root changes fast here, and would pull the point along the curve.
  const PlacedPoint point =
      Placed("y = (x + 1)*sqrt(x)", "point a near (-0.0005, 0.001)").points[0];
  EXPECT_NEAR(Doubles(point.coordinates)[1], 0.001 / 1.001, 1e-8);
  EXPECT_EQ(Placed("y = sqrt(2)*x", "point a = (0, 0)").points[0].moved, "0");
}

TEST(PieceSet, RefusesAPointThatIsNotInTheSet) {
  const auto reason = [](const char* set, const char* point) {
    return ErrorOf([&] { Placed(set, point); })->reason();
  };
  EXPECT_EQ(reason("x < 0 or y < 0", "point a = (1, 1)"), "POINT_OFF_THE_SET");
  EXPECT_EQ(reason("x < 0 or y < 0", "point a near (1, 1)"), "POINT_OFF_THE_SET");
  EXPECT_EQ(reason("x/x + y > 0", "point a near (0, 1)"), "POINT_BREAKS_INEQUALITY");
  EXPECT_EQ(reason("y = sqrt(2)*x", "point a = (1e-90, 0)"), "POINT_OFF_THE_SET");
  EXPECT_EQ(Placed("x < 0 or x >= 0 and y > 0", "point a near (0, 1)").points.size(), 1);
}

}  // namespace
}  // namespace roadmap::testing
