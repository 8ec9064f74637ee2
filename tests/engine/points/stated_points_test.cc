#include <gmock/gmock.h>

#include "engine/api/job.h"

#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::HasSubstr;

/// For each named point, the first one on its component.
Indices LabelPattern(const std::vector<PlacedPoint>& points) {
  Indices pattern;
  for (const PlacedPoint& point : points) {
    EXPECT_EQ(point.moved, "0");
    pattern.push_back(std::ranges::find(points, point.component, &PlacedPoint::component) -
                      points.begin());
  }
  return pattern;
}

void ExpectLabels(const std::string& problem, const Indices& pattern) {
  for (const Method method : {Method::kAuto, Method::kRoadmap}) {
    const ComponentsAnswer answer = ComputeComponents(problem, {.method = method, .save = true});
    EXPECT_EQ(LabelPattern(answer.points), pattern) << problem;
    EXPECT_EQ(LabelPattern(Scene(answer.scene).Components().points), pattern) << problem;
  }
}

TEST(PointFamilies, AreNamedByIncreasingParameter) {
  const ComponentsAnswer answer =
      ComputeComponents("x*y = 1\npoints c = (t, 1/t) where (t^2 - 2)^2*(t - 1)*(t^2 + 1) = 0");
  EXPECT_THAT(answer.points,
              ElementsAre(Field(&PlacedPoint::name, "c1"), Field(&PlacedPoint::name, "c2"),
                          Field(&PlacedPoint::name, "c3")));
  EXPECT_THAT(answer.points[0].coordinates,
              ElementsAre("-1.414213562373095", "-0.70710678118654752"));
  EXPECT_THAT(answer.points[1].coordinates, ElementsAre("1", "1"));
  EXPECT_EQ(LabelPattern(answer.points), (Indices{0, 1, 1}));
}

TEST(PointFamilies, AreLabelledWithInequalitiesAndInProducts) {
  ExpectLabels("x^2 + y^2 = 4\nx != 0\npoints c = (T, T) where T^2 = 2\npoint a = (2, 0)",
               {0, 1, 1});
  ExpectLabels(
      "x^2 = 2\ny^2 > 1\npoints c = (T, 2) where T^2 = 2\npoints d = (T, 2T) where T^2 = 2",
      {0, 1, 2, 1});
  EXPECT_EQ(LabelPattern(ComputeComponents("x^2 >= 2\npoints c = (T) where T^2 = 2").points),
            (Indices{0, 1}));
}

TEST(PointFamilies, MayBeSingularOrRepeated) {
  // Two nodes, at x = ±√2, on one curve.
  ExpectLabels("(x^2 - 2)^2*(3 - x^2) = y^2\npoints c = (T, 0) where T^2 = 2", {0, 0});
  ExpectLabels("(x^2 - 2)^2*(3 - x^2) = y^2\nx != 0\npoints c = (T, 0) where T^2 = 2", {0, 1});
  ExpectLabels("x*y = 2\npoints c = (T^2, T^2) where T^4 = 2\npoints d = (T/2, T/2) where T^2 = 8",
               {0, 0, 2, 0});
  const std::string twice = "x*y = 2\npoints c = (T^2, T^2) where T^4 = 2";
  for (const Method method : {Method::kAuto, Method::kRoadmap}) {
    EXPECT_EQ(ComputePath(twice, "c1", "c2", {.method = method}).connectivity,
              Connectivity::kConnected);
  }
}

TEST(PointFamilies, LieOnTheCurves) {
  const CurvesAnswer answer =
      ComputeCurves("variables x, y, z\nx*y + z^2 = 2\npoints c = (T, T^2, 0) where T^3 = 2");
  EXPECT_THAT(answer.vertices,
              Contains(Field(&CurvesAnswer::Vertex::coordinates, answer.points.at(0).coordinates)));
  // Reading the problem checks that q(u·x, t·x) is exactly zero at the point.
  const auto holds_point = [](const Curve& curve) {
    const auto form = [](const std::vector<std::string>& c) {
      return c[0] + "*x + " + c[1] + "*y\n";
    };
    return !ErrorOf([&] {
      Job("variables x, y\nlet U = " + form(curve.u) + "let T = " + form(curve.t) + curve.q +
              "\npoints c = (T, T^2) where T^3 = 2",
          {});
    });
  };
  EXPECT_TRUE(std::ranges::any_of(answer.curves, holds_point));
}

TEST(PointFamilies, AreCheckedExactly) {
  const auto fault = [](const std::string& problem) {
    return std::string(ErrorOf([&] { ComputeComponents(problem); }).value().what());
  };
  EXPECT_THAT(fault("x*y = 2\npoints c = (T, T + 1e-80) where T^2 = 2"),
              HasSubstr("c1 does not satisfy"));
  EXPECT_THAT(fault("x^2 > 2\npoints c = (T) where T^2 = 2"), HasSubstr("breaks the inequality"));
  EXPECT_THAT(fault("x > 0\npoints c = (1/T) where T^2 = T"), HasSubstr("denominator"));
  EXPECT_THAT(fault("x > 0\npoint c1 = (1)\npoints c = (T) where T = 2"), HasSubstr("given twice"));
}

TEST(PointFamilies, TakeBackWhatTheSolverGives) {
  for (const std::string system :
       {"x^3 - 3x + y = 1\nx^2 + y^2 = 5", "angles q\n3cos(q) + sin(2q) = 1"}) {
    const SolveAnswer solved = SolveSystem(system, {.exact = true});
    const ComponentsAnswer answer =
        ComputeComponents(WithPoints(system, "s", *solved.parametrization));
    ASSERT_EQ(answer.points.size(), solved.real.size());
    for (const Coordinates& point : solved.real)
      EXPECT_THAT(answer.points, Contains(Field(&PlacedPoint::coordinates, point)));
  }
}

}  // namespace
}  // namespace roadmap::testing
