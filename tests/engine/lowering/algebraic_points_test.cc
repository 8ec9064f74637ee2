#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

TEST(AlgebraicPoints, AreExact) {
  const std::string set = "x^2 + y^2 = 3\nx != 0\n";
  const ComponentsAnswer answer = ComputeComponents(
      set +
      "point a = (sqrt(2), 1)\npoint b = (-cbrt(sqrt(8)), 2sin(30°))\npoint c near (sqrt(3), 0)");
  EXPECT_NE(answer.points[0].component, answer.points[1].component);
  EXPECT_EQ(answer.points[0].component, answer.points[2].component);
  EXPECT_EQ(answer.points[2].moved, "0");
  EXPECT_EQ(ErrorOf([&] { ComputeComponents(set + "point a = (sqrt(2 + 1e-99), 1)"); })->reason(),
            "POINT_OFF_THE_SET");
  EXPECT_EQ(ErrorOf([&] { ComputeComponents(set + "point a = (cos(1), 1)"); })->reason(),
            "BAD_POINT");
}

}  // namespace
}  // namespace roadmap::testing
