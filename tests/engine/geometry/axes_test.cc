#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "engine/api/job.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

using std::numbers::pi;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// The short way from a to b is walled off, so the path crosses q = ±π.
constexpr const char* kDetour =
    "variables x, q\nangles q\nx = sin(q)\ncos(q) < 0.5\n"
    "point a near (0.909, 2)\npoint b near (-0.909, -2)\n";

void ExpectSteps(const std::vector<Coordinates>& line, double step) {
  for (std::size_t i = 1; i < line.size(); ++i)
    EXPECT_LE(DistanceBetween(line[i - 1], line[i]), step);
}

TEST(Angles, ExpandAsTrigonometryDoes) {
  for (const std::uint64_t seed : Trials(10)) {
    Random random(seed);
    const std::int64_t j = random.NonZero(5);
    const std::int64_t k = random.NonZero(5);
    const std::int64_t quarters = random.NonZero(6);
    const std::string angle = "(" + std::to_string(j) + "p + " + std::to_string(k) + "q + " +
                              std::to_string(quarters) + "pi/2)";
    const System system = SystemOf("angles p, q\ncos" + angle + "\nsin" + angle);
    const std::vector<Rational> values = ConstraintValues(system, {"3/5", "4/5", "5/13", "-12/13"});
    const double radians = j * std::atan2(4, 3) + k * std::atan2(-12, 5) + quarters * pi / 2;
    EXPECT_NEAR(Ball(values[2]).Middle().ToDouble(), std::cos(radians), 1e-12) << angle;
    EXPECT_NEAR(Ball(values[3]).Middle().ToDouble(), std::sin(radians), 1e-12) << angle;
  }
}

TEST(Angles, LoseTheDegreeThatTheCirclesCancel) {
  const Job job("angles p, q\n(cos(p) + cos(p + q) - 1)^2 + (sin(p) + sin(p + q))^2 > 1", {});
  EXPECT_EQ(job.conditions.back().value.Degree(), 2);
}

TEST(Angles, AreSolvedForInRadians) {
  const SolveAnswer answer = SolveSystem("angles q\nsin(q)*(2cos(q) - 1) = 0", {.exact = true});
  EXPECT_THAT(answer.variables, ElementsAre("q"));
  ASSERT_EQ(answer.real.size(), 4);
  const std::vector<double> expected = {-pi / 3, 0, pi / 3, pi};
  for (std::size_t i = 0; i < 4; ++i)
    EXPECT_NEAR(Doubles(answer.real[i]).at(0), expected[i], 1e-15);
  EXPECT_THAT(answer.parametrization->coordinates, ElementsAre("cos(q)", "sin(q)"));
}

TEST(Angles, HavePathsWithoutAJump) {
  for (const Method method : {Method::kDescent, Method::kRoadmap}) {
    const PathAnswer answer = ComputePath(kDetour, "a", "b", {.step = "0.3", .method = method});
    ASSERT_GT(answer.path.size(), 8);
    ExpectSteps(answer.path, 0.3);
    EXPECT_NEAR(Doubles(answer.path.front()).at(1), 2, 1e-3);
    EXPECT_NEAR(Doubles(answer.path.back()).at(1), 2 * pi - 2, 1e-3);
    for (const Coordinates& point : answer.path)
      EXPECT_NEAR(Doubles(point)[0], std::sin(Doubles(point)[1]), 1e-14);
  }
  const std::string wound = "angles q\npoint a = (1e30)\npoint b = (0)";
  EXPECT_LT(std::stod(ComputePath(wound, "a", "b").length), 2 * pi);
  // Even a long step shows which way the path went.
  EXPECT_NEAR(Doubles(ComputePath("angles q\ncos(q) < 0.9\npoint a = (1)\npoint b = (-1)", "a", "b",
                                  {.step = "100"})
                          .path.back())[0],
              2 * pi - 1, 1e-15);
}

TEST(Angles, DoNotCapTheStepOfOtherVariables) {
  const std::string problem =
      "variables x, q\nangles q\nx + cos(q) > 0\npoint a = (1, 0)\npoint b = (1e7, 3)";
  for (const Method method : {Method::kDescent, Method::kAuto}) {
    const PathAnswer answer = ComputePath(problem, "a", "b", {.step = "1e5", .method = method});
    EXPECT_LT(answer.path.size(), 1000);
    ExpectSteps(answer.path, 1e5);
  }
}

TEST(Angles, OfNamedPointsStayAsTheyWereGiven) {
  const std::string problem =
      "angles p, q\ncos(p + q) < 0.99\npoint a = (6.5, 0.3)\npoint b = (7, pi)";
  for (const Method method : {Method::kDescent, Method::kRoadmap}) {
    const PathAnswer answer = ComputePath(problem, "a", "b", {.method = method});
    EXPECT_THAT(answer.path.front(), ElementsAre("6.5", "0.3"));
    EXPECT_THAT(answer.points[1].coordinates, ElementsAre("7", "3.1415926535897932"));
    EXPECT_EQ(answer.points[1].moved, "0");
  }
  EXPECT_THAT(ComputePath(problem, "a", "a").path, ElementsAre(ElementsAre("6.5", "0.3")));
}

TEST(Angles, MayBeAlmostEqual) {
  const PathAnswer answer = ComputePath(
      "angles p, q\ncos(p + q) < 0\npoint a = (3, 0.3)\npoint b = (3 + 1e-16, 0.3)", "a", "b");
  EXPECT_THAT(answer.path.back(), ElementsAre("3.0000000000000001", "0.3"));
}

TEST(Angles, MeetConstraintsExactlyOrNot) {
  const auto fault = [](const std::string& statements) {
    const std::optional<Error> error =
        ErrorOf([&] { ComputeComponents("angles p, q\n" + statements); });
    return error ? error->reason() : "";
  };
  EXPECT_EQ(fault("sin(q - 2p) = 0\npoint a = (0.3, 0.6 + pi)"), "");
  EXPECT_EQ(fault("sin(q - 2p) = 0\npoint a = (0.3, 0.6 + 1e-60)"), "POINT_OFF_THE_SET");
  EXPECT_EQ(fault("cos(p) - cos(q) = 1/2\npoint a = (pi/5, 2pi/5)"), "");
  EXPECT_EQ(fault("cos(p) >= cos(q)\nsin(p) > 0.1\npoint a = (1, -1)"), "");
  EXPECT_EQ(fault("cos(p) > cos(q)\npoint a near (1, -1)"), "POINT_BREAKS_INEQUALITY");
}

TEST(Angles, MeasureTheSnapInRadians) {
  // The chord from 0 to π/3 has length 1.
  const std::string problem = "angles q\n2cos(q) = 1\nsin(q) > 0\npoint a near (0.01)";
  EXPECT_EQ(ComputeComponents(problem, {.snap = "1.04"}).points.at(0).moved, "1.04");
  EXPECT_THAT(ErrorOf([&] { ComputeComponents(problem, {.snap = "1.02"}); }).value().what(),
              HasSubstr("is 1.04 from the set"));
}

TEST(Angles, GetTheDigitsThatKeepThemOnTheirComponent) {
  const std::string problem = "angles q\n0 < sin(q) < 1e-30\n";
  const ComponentsAnswer answer = ComputeComponents(problem, {.save = true});
  ASSERT_EQ(answer.samples.size(), 2);
  const LabelsAnswer again =
      Scene(answer.scene).Label({{"first", answer.samples[0]}, {"second", answer.samples[1]}});
  EXPECT_EQ(again.points[0].component, 0);
  EXPECT_EQ(again.points[1].component, 1);
}

TEST(Angles, HoldInScenesAndGraphs) {
  const Scene scene(ComputeComponents(kDetour, {.save = true}).scene);
  EXPECT_THAT(scene.variables(), ElementsAre("x", "q"));
  EXPECT_EQ(scene.Components().samples.at(0).size(), 2);
  const PathAnswer path = scene.Path({"", {"1", "pi/2"}}, {"", {"-1", "-pi/2"}}, {.step = "0.2"});
  ExpectSteps(path.path, 0.2);
  EXPECT_THAT(path.path.back(), ElementsAre("-1", "4.7123889803846899"));
  EXPECT_NEAR(std::stod(path.length), 3.82, 0.01);

  const CurvesAnswer curves =
      ComputeCurves("angles p, q\ncos(p) + cos(q) = 1\npoint a = (pi/3, pi/3)");
  EXPECT_THAT(curves.curves.at(0).coordinates, ElementsAre("cos(p)", "sin(p)", "cos(q)", "sin(q)"));
  for (const CurvesAnswer::Vertex& vertex : curves.vertices) {
    const std::vector<double> x = Doubles(vertex.coordinates);
    EXPECT_NEAR(std::cos(x.at(0)) + std::cos(x.at(1)), 1, 1e-14);
  }
}

}  // namespace
}  // namespace roadmap::testing
