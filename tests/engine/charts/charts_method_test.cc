#include "engine/charts/charts_method.h"

#include <gmock/gmock.h>

#include <set>

#include "tests/engine/charts/planted.h"
#include "tests/support/problems.h"

namespace roadmap::charts {
namespace {

using testing::Doubles;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

std::vector<std::size_t> LabelsIn(const Scene& scene, const std::vector<Coordinates>& points) {
  std::vector<QueryPoint> asked;
  for (const Coordinates& point : points) asked.push_back({"p", point});
  std::vector<std::size_t> labels;
  for (const PlacedPoint& point : scene.Label(asked).points) labels.push_back(point.component);
  return labels;
}

/// The count, once the saved scene has passed its check and has labelled its own samples.
std::size_t CheckedCount(const std::string& problem) {
  const ComponentsAnswer answer = ComputeComponents(problem, ByCells());
  EXPECT_EQ(answer.certainty, Certainty::kProved) << problem;
  EXPECT_THAT(answer.scene, HasSubstr("\ncharts ")) << problem;
  const Scene scene(answer.scene);
  EXPECT_THAT(scene.Verify().not_rechecked, ElementsAre()) << problem;
  EXPECT_EQ(LabelsIn(scene, answer.samples), IndicesBelow(answer.samples.size())) << problem;
  return answer.samples.size();
}

/// The path from a to b, once its points are found to be a step apart and all in one component.
PathAnswer CheckedPath(const std::string& problem) {
  const PathAnswer answer = ComputePath(problem, "a", "b", ByCells("0.25"));
  EXPECT_EQ(answer.connectivity, Connectivity::kConnected) << problem;
  for (std::size_t i = 1; i < answer.path.size(); ++i)
    EXPECT_LE(testing::DistanceBetween(answer.path[i - 1], answer.path[i]), 0.25) << problem;
  const std::vector<std::size_t> labels = LabelsIn(Scene(answer.scene), answer.path);
  EXPECT_EQ(std::set(labels.begin(), labels.end()).size(), 1) << problem;
  return answer;
}

TEST(Charts, CountsOnASphere) {
  EXPECT_EQ(CheckedCount(kSphere), 1);
  EXPECT_EQ(CheckedCount(kSphere + "x + y > 1.5\n"), 0);
  EXPECT_EQ(CheckedCount(kSphere + "z <= -0.5 or z >= 0.5 or abs(z) < 0.25\n"), 3);
  EXPECT_EQ(CheckedCount(kSphere + "z <= -0.5 or z >= 0.5 or (abs(y) < 0.01 and x > 0)\n"), 1);
  EXPECT_EQ(CheckedCount(kSphere + "x*y*z != 0\n"), 8);
  EXPECT_EQ(CheckedCount(kSphere + "x + y + z = 0.5\nx*y < 0\n"), 2);
}

TEST(Charts, RoundLimitsAndAbuttingPartsDoNoHarm) {
  EXPECT_EQ(CheckedCount(kSphere + "-1 <= z <= 1\n"), 1);
  EXPECT_EQ(CheckedCount(kSphere + "abs(z - 0.8) > 0.2\n"), 1);
  EXPECT_EQ(CheckedCount(kSphere + "x <= 0 or (2*x >= 0 and y >= 0.5)\n"), 1);
  EXPECT_EQ(CheckedCount(kSphere + "not (0 <= z <= 0.25) and not (0.25 <= z <= 0.5)\n"), 2);
}

TEST(Charts, TakesRootsKinksAndQuotients) {
  EXPECT_EQ(CheckedCount("variables x, y, z\nz = sqrt(1 - x^2 - y^2)\nabs(x) >= 0.6\n"), 2);
  EXPECT_EQ(CheckedCount("variables x, y, z\n(sqrt(x^2 + y^2) - 2)^2 + z^2 = 1\nabs(x) > 0.5\n"),
            2);
  EXPECT_EQ(CheckedCount("variables x, y, z\nabs(x) + abs(y) + abs(z) = 1\nabs(z) > 0.2\n"), 2);
  EXPECT_EQ(CheckedCount("variables x, y\nmax(abs(x), abs(y)) = 1\n"), 1);
  EXPECT_EQ(CheckedCount("variables x, y\ny = 1/x\n-3 < x < 3\n-3 < y < 3\n"), 2);
}

TEST(Charts, DecidesIsolatedSolutionsOnABoundaryExactly) {
  const std::string three = "variables x, y\ny = x^3\n9*y = x\n-2 < x < 2\n";
  EXPECT_EQ(CheckedCount(three), 3);
  EXPECT_EQ(CheckedCount(three + "x >= 0\n"), 2);
  EXPECT_EQ(CheckedCount(three + "x > 0\n"), 1);
  EXPECT_EQ(CheckedCount(three + "x != 1/3\n"), 2);
  EXPECT_EQ(CheckedCount("angles q\ncos(q) = 1/2\n-pi/3 <= q < pi/3\n"), 1);
}

TEST(Charts, GluesEquationsUnderOr) {
  const std::string circle = "variables x, y\nx^2 + y^2 = 1 or ";
  EXPECT_EQ(CheckedCount(circle + "(y = 2 and abs(x) < 2)\n"), 2);
  EXPECT_EQ(CheckedCount(circle + "(y = 0 and 1 <= x <= 2)\n"), 1);
  EXPECT_EQ(CheckedCount(circle + "(x - 1)^2 + y^2 < 0.25 or (x - 3)^2 + y^2 < 1\n"), 2);
  CheckedPath(circle + "(y = 0.5 and abs(x) <= 2)\npoint a = (0, -1)\npoint b = (2, 0.5)\n");
  CheckedPath(
      "variables x, y, z\nmax(abs(x), max(abs(y), abs(z))) = 1\n"
      "point a = (1, 0.2, 0.3)\npoint b = (-1, 0, 0.5)\n");
}

TEST(Charts, TwoSheetsAMillionthApartAreNotJoined) {
  const std::string cone = "variables x, y, z\n-1 <= z <= 1\nz^2 = x^2 + y^2 ";
  EXPECT_EQ(CheckedCount(cone + "+ 0.25e-12\n"), 2);
  EXPECT_EQ(CheckedCount(cone + "- 0.25e-12\n"), 1);
  EXPECT_EQ(CheckedCount("variables x, y\n(x^2 + y^2 - 1)*(x^2 + y^2 - 1.000002) = 0\n"), 2);
}

/// Where its rocker is limited, the crank of this four-bar linkage cannot turn right round.
TEST(Charts, ALinkageGoesRoundTheSeamButNotThroughALimit) {
  const std::string linkage =
      "angles p, q, r\ncos(p) + 4*cos(q) + 3*cos(r) = 5\nsin(p) + 4*sin(q) + 3*sin(r) = 0\n";
  EXPECT_EQ(CheckedCount(linkage), 2);
  EXPECT_EQ(CheckedCount(linkage + "-3 <= r <= 0\n"), 1);
  EXPECT_EQ(CheckedCount(linkage + "-1 <= r <= -0.8\n"), 2);
  const PathAnswer answer = CheckedPath(
      "angles p, q\ncos(p) = cos(q) - 0.5\ncos(p) < -0.55\n"
      "point a near (2.5, 1.8767)\npoint b near (-2.5, 1.8767)\n");
  EXPECT_NEAR(Doubles(answer.path.back())[0], kTurn - 2.5, 1e-3);
}

TEST(Charts, APathStartsOnAClosedBoundaryAndPassesTheGate) {
  const PathAnswer answer =
      CheckedPath(kSphere + "z <= -0.6 or z >= 0.6 or (abs(y) < 0.01 and x < 0)\n" +
                  "point a = (0.8, 0, -0.6)\npoint b = (0, 0.8, 0.6)\n");
  EXPECT_THAT(answer.path.front(), ElementsAre("0.8", "0", "-0.6"));
  EXPECT_THAT(answer.path.back(), ElementsAre("0", "0.8", "0.6"));
  for (const Coordinates& text : answer.path) {
    const std::vector<double> x = Doubles(text);
    EXPECT_NEAR(x[0] * x[0] + x[1] * x[1] + x[2] * x[2], 1, 1e-15);
    EXPECT_TRUE(std::fabs(x[2]) >= 0.6 || (std::fabs(x[1]) < 0.01 && x[0] < 0));
  }
  // The shortest way has the length 4.09.
  EXPECT_LT(std::stod(answer.length), 4.6);
}

TEST(Charts, NoPathNamesTheLinesThatBlockIt) {
  const std::string problem = kSphere + "(x - 1)^2 + y^2 + z^2 > 0.01\nz < 0.5 or z > 0.6\n" +
                              "point a = (0, 0, 1)\npoint b = (0, 0, -1)\n";
  for (const bool save : {false, true}) {
    const PathAnswer answer =
        ComputePath(problem, "a", "b", {.method = Method::kCells, .save = save});
    EXPECT_EQ(answer.connectivity, Connectivity::kDisconnected);
    EXPECT_THAT(answer.blocking_lines, ElementsAre(2, 4));
  }
}

TEST(Charts, APathNeedsNeitherBoundsNorASmoothSet) {
  const PathAnswer answer =
      ComputePath("variables x, y, z\nz^2 = x^2 + y^2\npoint a = (1, 0, 1)\npoint b = (-1, 0, 1)\n",
                  "a", "b", {.method = Method::kCells});
  EXPECT_EQ(answer.connectivity, Connectivity::kConnected);
  EXPECT_EQ(answer.certainty, Certainty::kProved);
}

TEST(Charts, SaysWhatItCannotSettleAndWhere) {
  const auto error_of = [](const std::string& problem) {
    return testing::ErrorOf([&] { ComputeComponents(problem, ByCells()); }).value();
  };
  const Error corner = error_of(kSphere + "x <= 0.6\ny <= 0.8\n");
  EXPECT_EQ(corner.kind(), ErrorKind::kLimit);
  EXPECT_THAT(corner.what(), HasSubstr("near (0.6, 0.8, "));
  EXPECT_THAT(corner.what(), HasSubstr("at least 1 component"));
  // The plane touches the torus along a whole circle.
  EXPECT_THAT(error_of("variables x, y, z\n(sqrt(x^2 + y^2) - 2)^2 + z^2 = 1\nz < 1\n").what(),
              HasSubstr("exact tangency"));
  // The end of the open segment is on the circle, which no enclosure shows.
  EXPECT_EQ(error_of("variables x, y\nx^2 + y^2 = 1 or (y = 0 and 1 < x < 2)\n").reason(),
            "NOT_SETTLED");
  EXPECT_EQ(error_of("variables x, y\nx*y = 1\n").kind(), ErrorKind::kUnsupported);
}

TEST(Charts, GivesUpAtItsEffort) {
  const Problem problem = ParseProblem(kSphere + "x*y*z > 0.01\n");
  const Factor factor(problem.axes, {0, 1, 2}, std::make_shared<Formula>(problem.formula), nullptr);
  Context context;
  const SolverSetting setting{context, Random(0)};
  EXPECT_EQ(ChartsMethod().Solve(factor, {.effort = 1e-4}, setting), nullptr);
  EXPECT_EQ(ChartsMethod().Solve(factor, {.effort = 10}, setting)->census().samples.size(), 4);
}

TEST(Charts, StopsWhenCancelledFromItsProgress) {
  std::stop_source source;
  Options options = ByCells();
  options.stop = source.get_token();
  options.on_progress = [&](std::string_view stage, std::size_t done, std::size_t /*total*/) {
    if (stage == "cells" && done > 10) source.request_stop();
  };
  EXPECT_EQ(testing::ErrorOf([&] { ComputeComponents(kSphere, options); }).value().kind(),
            ErrorKind::kCancelled);
}

TEST(Charts, DrawsEachComponent) {
  const Picture picture = ComputePicture("variables x, y\nx^2 + y^2 = 1\nx < -0.1 or x > 0.1\n", "",
                                         "", {.method = Method::kCells});
  std::set<std::pair<std::size_t, bool>> sides;
  for (const Picture::Line& line : picture.sketch)
    sides.emplace(line.component, Doubles(line.points[0])[0] > 0);
  EXPECT_EQ(picture.components, 2);
  EXPECT_EQ(sides.size(), 2);
}

/// A bounded curve or surface, less a ball and cut by a quadric.
std::string RandomSet(std::uint64_t seed) {
  Random random(seed);
  const std::size_t variables = seed % 3 == 0 ? 2 : 3;
  const auto shift = [&] { return " + " + std::to_string(random.NonZero(997)) + "/1009"; };
  std::string text = testing::Declaration(variables);
  text += variables == 2 ? "3*x0^4 + 3*x1^4 + " + testing::DensePolynomial(2, 3, random)
                         : "2*x0^2 + 3*x1^2 + 4*x2^2 - 9 + x0*x1";
  text += shift() + " = 0\n";
  if (seed % 3 == 1) text += testing::DensePolynomial(3, 2, random) + shift() + " = 0\n";
  text += testing::DensePolynomial(variables, seed % 3 == 1 ? 1 : 2, random) + shift() + " > 0\n";
  text += "(x0" + shift() + ")^2";
  return text + " + x1^2 >= 1" + shift() + "\n";
}

TEST(Charts, AgreesWithDescentOnRandomSets) {
  for (const std::uint64_t seed : testing::Trials(9)) {
    const std::string problem = RandomSet(seed);
    const ComponentsAnswer expected = ComputeComponents(problem, {.method = Method::kDescent});
    const Scene scene(ComputeComponents(problem, ByCells()).scene);
    ASSERT_EQ(scene.Verify().components, expected.samples.size()) << problem;
    const std::vector<std::size_t> labels = LabelsIn(scene, expected.samples);
    EXPECT_EQ(std::set(labels.begin(), labels.end()).size(), labels.size()) << problem;
  }
}

TEST(Charts, GivesOneOutputOnAnyNumberOfThreads) {
  std::string problem = kSphere + "point a = (0, 0, 1)\npoint b = (0, 0, -1)\n";
  Random random(5);
  for (int i = 0; i < 20; ++i) {
    for (const std::string name : {"(x", " + (y"})
      problem += name + " + " + std::to_string(random.NonZero(90)) + "/101)^2";
    problem += " + z^2 > 0.1\n";
  }
  Options options = ByCells();
  const PathAnswer alone = ComputePath(problem, "a", "b", options);
  options.threads = 3;
  const PathAnswer together = ComputePath(problem, "a", "b", options);
  EXPECT_EQ(alone.scene, together.scene);
  EXPECT_EQ(alone.path, together.path);
}

}  // namespace
}  // namespace roadmap::charts
