#include <gmock/gmock.h>

#include <cmath>
#include <set>

#include "engine/api/engine.h"

namespace roadmap {
namespace {

double RadiusOfDrawn(const Coordinates& point) {
  return std::hypot(std::stod(point[0]), std::stod(point[1]));
}

TEST(Picture, PutsEveryLineOnItsOwnComponent) {
  for (const Method method : {Method::kDescent, Method::kRoadmap}) {
    const Picture picture = ComputePicture(
        "(x^2 + y^2 - 1)*(x^2 + y^2 - 4)\npoint in = (1, 0)\npoint a = (2, 0)\npoint b = (0, 2)",
        "b", "a", {.method = method});
    ASSERT_EQ(picture.points.size(), 3);
    EXPECT_EQ(picture.method, method);
    EXPECT_EQ(picture.path.front(), picture.points[2].coordinates);
    EXPECT_EQ(picture.path.back(), picture.points[1].coordinates);
    std::set<std::size_t> drawn;
    for (const Picture::Line& line : picture.lines) {
      drawn.insert(line.component);
      for (const Coordinates& point : line.points)
        EXPECT_NEAR(RadiusOfDrawn(point), line.component == picture.points[0].component ? 1 : 2,
                    1e-9);
    }
    EXPECT_EQ(drawn.size(), 2);
  }
}

TEST(Picture, SketchesTheSetAndItsEdgesButNoObstacle) {
  const Picture picture = ComputePicture(
      "x^2 + y^2 < 9\n(x^2 + y^2 - 1)*(x^2 + y^2 - 4) >= 0\npoint in = (0, 0)", "", "");
  std::set<double> edges;
  std::set<std::size_t> shaded;
  for (const Picture::Line& line : picture.sketch) {
    for (const Coordinates& point : line.points) {
      const double radius = RadiusOfDrawn(point);
      if (line.component == picture.components) {
        edges.insert(std::round(radius * 1e6) / 1e6);
        continue;
      }
      shaded.insert(line.component);
      ASSERT_TRUE(line.component == picture.points[0].component ? radius < 1
                                                                : radius > 2 && radius < 3);
    }
  }
  EXPECT_THAT(edges, ::testing::ElementsAre(1, 2, 3));
  EXPECT_EQ(shaded.size(), 2);
}

TEST(Picture, MarksASingularPointAndHasNoPathBetweenComponents) {
  const Picture picture =
      ComputePicture("y^2 = x^2*(x - 1)\npoint a = (0, 0)\npoint b = (0, 1)", "a", "b");
  EXPECT_EQ(picture.components, 2);
  EXPECT_TRUE(picture.path.empty());
  EXPECT_THAT(picture.critical_points,
              ::testing::Contains(
                  ::testing::Field(&CurvesAnswer::Vertex::coordinates, Coordinates{"0", "0"})));
}

}  // namespace
}  // namespace roadmap
