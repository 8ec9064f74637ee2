#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <set>

#include "engine/points/point_text.h"
#include "engine/problem/parser.h"
#include "tests/support/discs.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::IsSupersetOf;

Options ByCells(const std::string& step = "") { return {.step = step, .method = Method::kCells}; }

PathAnswer PathByCells(const std::string& problem, const std::string& step = "") {
  return ComputePath(problem, "a", "b", ByCells(step));
}

/// Lines that name the points a and b, outside the discs.
std::string FreeEnds(const Discs& discs, Random& random) {
  std::string text;
  for (const std::string name : {"a", "b"}) {
    std::vector<Rational> point;
    while (point.empty() || !discs.AreMissedBy(point, point)) {
      point = {Rational(1 + random.Below(7 * discs.side - 1), 7),
               Rational(1 + random.Below(10 * discs.side - 1), 10)};
    }
    text += "point " + name + " = (" + point[0].ToString() + ", " + point[1].ToString() + ")\n";
  }
  return text;
}

void ExpectExactlyFree(const Discs& discs, const PathAnswer& answer, double step) {
  EXPECT_TRUE(answer.segments_are_proved);
  EXPECT_EQ(answer.path.front(), answer.points[0].coordinates);
  EXPECT_EQ(answer.path.back(), answer.points[1].coordinates);
  for (std::size_t i = 1; i < answer.path.size(); ++i) {
    EXPECT_TRUE(discs.AreMissedBy(RationalsOf(answer.path[i - 1]), RationalsOf(answer.path[i])));
    EXPECT_LE(DistanceBetween(answer.path[i - 1], answer.path[i]), step);
  }
}

TEST(CellsMethod, PathsAgreeWithLabelsAndSurviveAnExactRecheck) {
  for (const std::uint64_t seed : Trials(10)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Discs discs(80, 13, random);
    const std::string problem = discs.InSquare() + FreeEnds(discs, random);
    const ComponentsAnswer count =
        ComputeComponents(problem, {.method = Method::kCells, .save = true});
    const std::string step = seed % 2 == 0 ? "1e9" : "0.5";
    for (const PathAnswer& answer :
         {PathByCells(problem, step),
          Scene(count.scene).Path({"a", {}}, {"b", {}}, ByCells(step))}) {
      EXPECT_EQ(answer.certainty, Certainty::kProved);
      ASSERT_EQ(answer.path.empty(), count.points[0].component != count.points[1].component);
      EXPECT_EQ(answer.path.empty(), !answer.blocking_lines.empty());
      if (!answer.path.empty()) ExpectExactlyFree(discs, answer, std::stod(step));
    }
  }
}

TEST(CellsMethod, PrintedPointsLandOnTheirOwnComponents) {
  Random random(Trials(1)[0]);
  for (const std::string& set : {Discs(80, 12, random).InSquare(), std::string("x^3 - 2*x = 1/7"),
                                 std::string("3*x = 1 or 3*x = 1 + 1e-9\n0 < y*(x + 1) < 1")}) {
    const ComponentsAnswer count = ComputeComponents(set, {.method = Method::kCells, .save = true});
    ASSERT_GT(count.samples.size(), 1);
    const Scene scene(count.scene);
    for (std::size_t i = 0; i < count.samples.size(); ++i)
      EXPECT_EQ(scene.Label({{"p", count.samples[i]}}).points[0].component, i) << set;
    EXPECT_GT(scene.Verify().boxes, 0);
  }
}

TEST(CellsMethod, ClearancesAreTheLeastValuesAtThePoints) {
  Random random(Trials(1)[0]);
  const Discs discs(40, 16, random);
  for (const char* step : {"", "0.01"}) {
    const PathAnswer answer =
        PathByCells(discs.Text() + "point a = (-2, 3)\npoint b = (18, 9)", step);
    ASSERT_EQ(answer.clearances.size(), discs.all.size());
    for (std::size_t i = 0; i < discs.all.size(); ++i) {
      const auto value = [](const Rational& x) { return Ball(x).Middle().ToDouble(); };
      double least = HUGE_VAL;
      for (const Coordinates& point : answer.path) {
        least = std::min(least, std::pow(std::stod(point[0]) - value(discs.all[i].x), 2) +
                                    std::pow(std::stod(point[1]) - value(discs.all[i].y), 2) -
                                    std::pow(value(discs.all[i].radius), 2));
      }
      EXPECT_EQ(answer.clearances[i].line, i + 2);
      EXPECT_NEAR(std::stod(answer.clearances[i].least), least, 1e-5 * least);
    }
  }
}

TEST(CellsMethod, GoesRoundADiscNearlyTheShortestWayWithoutGrazing) {
  const PathAnswer answer = PathByCells("x^2 + y^2 > 1\npoint a = (-2, 0)\npoint b = (2, 0)");
  EXPECT_LT(std::stod(answer.length), 1.01 * (2 * std::sqrt(3) + std::numbers::pi / 3));
  EXPECT_GT(std::stod(answer.clearances[0].least), 1e-4);
  for (std::size_t i = 1; i < answer.path.size(); ++i)
    EXPECT_LE(DistanceBetween(answer.path[i - 1], answer.path[i]),
              std::stod(answer.length) / 99.99);
}

TEST(CellsMethod, GoesFarRoundAThinPlateInAnUnboundedSet) {
  const PathAnswer answer = PathByCells(
      "x^2 > 1e-30 or y^2 + z^2 > 100^2\npoint a = (-0.001, 0, 0)\npoint b = (0.001, 0, 0)", "1e9");
  ASSERT_TRUE(answer.segments_are_proved);
  for (std::size_t i = 1; i < answer.path.size(); ++i) {
    const std::vector<Rational> p = RationalsOf(answer.path[i - 1]);
    const std::vector<Rational> q = RationalsOf(answer.path[i]);
    if (p[0].Sign() == q[0].Sign()) continue;
    const Rational share = p[0] / (p[0] - q[0]);
    EXPECT_GT(Power(p[1] + share * (q[1] - p[1]), 2) + Power(p[2] + share * (q[2] - p[2]), 2),
              10'000);
  }
  EXPECT_LT(std::stod(answer.length), 210);
}

TEST(CellsMethod, PassesANeckAndNamesTheLinesThatShutIt) {
  const auto with_radius = [](const std::string& radius) {
    return "variables x, y\n-1 < y < 1\nx^2 + (y - 1)^2 > 1\n(x - 3)^2 + y^2 > 0.01\nx^2 + (y + "
           "1)^2 > " +
           radius + "^2\npoint a = (-2, 0.5)\npoint b = (2, 0.7)";
  };
  EXPECT_TRUE(PathByCells(with_radius("0.999999999")).segments_are_proved);
  const PathAnswer shut = PathByCells(with_radius("1.000000001"));
  EXPECT_EQ(shut.connectivity, Connectivity::kDisconnected);
  EXPECT_THAT(shut.blocking_lines, IsSupersetOf({2, 3, 5}));
}

TEST(CellsMethod, StartsAndEndsOnClosedBoundaries) {
  const std::string ball = "x^2 + y^2 + z^2 + u^2 + v^2 + w^2 >= 1\n-1 <= x <= 1\n";
  const PathAnswer answer =
      PathByCells(ball + "point a = (0.6, 0.8, 0, 0, 0, 0)\npoint b = (-1, 0, 0, 0, 0, 0)");
  ASSERT_TRUE(answer.segments_are_proved);
  EXPECT_THAT(answer.path.front(), ElementsAre("0.6", "0.8", "0", "0", "0", "0"));
  EXPECT_THAT(answer.path.back(), ElementsAre("-1", "0", "0", "0", "0", "0"));
  for (const Coordinates& point : answer.path) {
    const std::vector<Rational> x = RationalsOf(point);
    Rational squares;
    for (const Rational& one : x) squares = squares + one * one;
    EXPECT_TRUE(squares >= 1 && Abs(x[0]) <= 1);
  }
  const PathAnswer rooms = PathByCells(
      "(0 <= x <= 0.1 and 0 <= y <= 3) or (0.1 <= x <= 3 and 2.9 <= y <= 3)\n"
      "point a = (0, 0)\npoint b = (3, 3)");
  EXPECT_TRUE(rooms.segments_are_proved);
  EXPECT_LT(std::stod(rooms.length), 5.85);
}

TEST(CellsMethod, AnAngleWrapsUnlessItHasLimits) {
  const std::string set = "angles q\ncos(q) <= 1/2\npoint a = (pi/3)\npoint b = (-pi/3)\n";
  const PathAnswer round = PathByCells(set, "100");
  ASSERT_TRUE(round.segments_are_proved);
  EXPECT_NEAR(std::stod(round.path.back()[0]), 5 * std::numbers::pi / 3, 1e-14);
  EXPECT_NEAR(std::stod(round.points[1].coordinates[0]), -std::numbers::pi / 3, 1e-14);
  EXPECT_EQ(PathByCells(set + "-7 < q < 7").connectivity, Connectivity::kDisconnected);
}

TEST(CellsMethod, ASevenLinkArmFindsItsWayOnAnyNumberOfThreads) {
  const std::vector<std::vector<double>> centres = {{0, 4}, {-2, 5.5}, {3, 3}, {-4, 2}, {0, -3}};
  std::string problem = "angles q0, q1, q2, q3, q4, q5, q6\n";
  std::string angle = "0";
  std::string x = "0";
  std::string y = "0";
  for (int k = 0; k < 7; ++k) {
    angle += " + q" + std::to_string(k);
    x += " + cos(" + angle + ")";
    y += " + sin(" + angle + ")";
    problem += "-3 <= q" + std::to_string(k) + " <= 3\n";
    for (const std::vector<double>& centre : centres) {
      problem += "(" + x + " - (" + std::to_string(centre[0]) + "))^2 + (" + y + " - (" +
                 std::to_string(centre[1]) + "))^2 > 1\n";
    }
  }
  problem += "point a = (0, 0, 0, 0, 0, 0, 0)\npoint b = (3, 0, 0, 0, 0, 0, 0)";
  const PathAnswer answer = PathByCells(problem, "0.01");
  ASSERT_TRUE(answer.segments_are_proved);
  for (const Coordinates& point : answer.path) {
    double turn = 0;
    std::vector<double> joint(2);
    for (const double q : Doubles(point)) {
      turn += q;
      joint = {joint[0] + std::cos(turn), joint[1] + std::sin(turn)};
      for (const std::vector<double>& centre : centres)
        ASSERT_GT(std::hypot(joint[0] - centre[0], joint[1] - centre[1]), 1);
    }
  }
  const Options threaded = {.threads = 3, .step = "0.01", .method = Method::kCells};
  EXPECT_EQ(ComputePath(problem, "a", "b", threaded).path, answer.path);
}

TEST(CellsMethod, VerifiesAnUnboundedBoxThatOnlyASlopeShowsToBeOutside) {
  const ComponentsAnswer answer = ComputeComponents("z > 1 or x^4 + 2*x^2 - 2*x + 1 <= 0",
                                                    {.method = Method::kCells, .save = true});
  EXPECT_EQ(Scene(answer.scene).Verify().components, 1);
}

TEST(CellsMethod, KeepsToTheLimitOnPoints) {
  const auto error = ErrorOf([] { PathByCells("x > 0\npoint a = (1)\npoint b = (2)", "1e-400"); });
  ASSERT_TRUE(error);
  EXPECT_EQ(error->reason(), "TOO_MANY_PATH_POINTS");
}

TEST(CellsMethod, DrawsTheOutlineOfEachComponent) {
  const Picture picture =
      ComputePicture("1 < x^2 + y^2 < 4 or (x - 4)^2 + y^2 < 1", "", "", ByCells());
  std::multiset<long> areas;
  for (const Picture::Line& line : picture.sketch) {
    double area = 0;
    for (std::size_t i = 1; i < line.points.size(); ++i) {
      const std::vector<double> p = Doubles(line.points[i - 1]);
      const std::vector<double> q = Doubles(line.points[i]);
      area += (p[0] * q[1] - p[1] * q[0]) / 2;
    }
    areas.insert(std::lround(100 * area / std::numbers::pi));
  }
  EXPECT_THAT(areas, ElementsAre(-100, 100, 400));
}

}  // namespace
}  // namespace roadmap::testing
