#include <numbers>

#include "engine/runtime/partition.h"
#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

using ::testing::ElementsAre;

TEST(SolvedUnion, CountsSetsWithRootsQuotientsAndConstants) {
  const std::vector<std::pair<std::string, std::size_t>> cases = {
      {"sqrt(x) = y", 1},
      {"y = 1/x + 1/(x - 1)", 3},
      {"(x^2 - 1)/(x - 1) > y^2", 2},
      {"abs(x) - abs(y) = 1", 2},
      {"sqrt(x^2 + y^2) > 1 + abs(x)", 2},
      {"x^2 - sqrt(3)*y^2 = 1", 2},
      {"x*y > sqrt(2) or x^2 + y^2 < sqrt(8)", 3},
      {"y = x*sqrt(x + 1) and x*y != 0", 2},
      {"cbrt(x) + cbrt(y) = 1", 1},
      {"angles q\nx*cos(q + pi/6) = 1", 2},
      {"sqrt(x) + sqrt(-1 - x) > 0", 0}};
  for (const auto& [text, count] : cases)
    EXPECT_EQ(ComputeComponents(text).samples.size(), count) << text;
}

TEST(SolvedUnion, CountsAsTheFormulasRewritingsDo) {
  for (const std::uint64_t seed : Trials(4)) {
    Random random(seed);
    const std::string a = "(" + DensePolynomial(2, 2, random) + ")";
    const std::string b = "(" + DensePolynomial(2, 1, random) + ")";
    const auto count = [](const std::string& text) {
      return ComputeComponents(Declaration(2) + text).samples.size();
    };
    const std::size_t plain = count(a + "^2 < " + b + "^2\n" + b + " > 0");
    EXPECT_EQ(count("abs" + a + " < " + b), plain) << a << b;
    EXPECT_EQ(count("(" + a + " >= 0 and " + a + " < " + b + ") or (" + a + " < 0 and -" + a +
                    " < " + b + ")"),
              plain)
        << a << b;
    EXPECT_EQ(count("not (" + a + "*" + b + " <= 0 or 1/" + a + " > 2)"),
              count(a + "*" + b + " > 0\n" + a + "*(2*" + a + " - 1) >= 0"))
        << a << b;
  }
}

TEST(SolvedUnion, JoinsThroughContactsWithoutAJump) {
  const std::string set = "(y = 0 and x > 0) or x = 0 or y > 1 + x^2 and x < -1 or y > 3";
  const PathAnswer answer =
      ComputePath("variables x, y\n" + set + "\npoint a = (2, 0)\npoint b = (-1.2, 2.6)", "a", "b",
                  {.step = "0.1"});
  ASSERT_EQ(answer.connectivity, Connectivity::kConnected);
  EXPECT_THAT(answer.path.front(), ElementsAre("2", "0"));
  EXPECT_THAT(answer.path.back(), ElementsAre("-1.2", "2.6"));
  for (std::size_t i = 1; i < answer.path.size(); ++i) {
    EXPECT_LE(DistanceBetween(answer.path[i - 1], answer.path[i]), 0.1);
    EXPECT_TRUE(HoldsAt(set, ParseNumber(answer.path[i][0]), ParseNumber(answer.path[i][1])));
  }
}

TEST(SolvedUnion, KeepsWholeTurnsAcrossAContact) {
  const std::string text =
      "angles q\n(x = 0 and sin(q) > -1/2) or cos(q) = -1/2\npoint a = (4*pi, 0)\npoint b = "
      "(-2*pi/3, 0)\n";
  EXPECT_EQ(ComputePath(text, "a", "b").connectivity, Connectivity::kDisconnected);
  const PathAnswer answer = ComputePath(text + "point c = (2*pi/3, 5)", "a", "c", {.step = "0.5"});
  EXPECT_NEAR(Doubles(answer.path.back())[0], (4 + 2.0 / 3) * std::numbers::pi, 1e-12);
}

TEST(SolvedUnion, PrintsSamplesThatNameTheirComponents) {
  const std::string set = "variables x, y\n3y = 1 or 3y = 1 + 1e-40\n";
  const ComponentsAnswer by_cells =
      ComputeComponents(set, {.method = Method::kCells, .save = true});
  for (std::size_t i = 0; i < 2; ++i)
    EXPECT_EQ(Scene(by_cells.scene).Label({{"a", by_cells.samples.at(i)}}).points[0].component, i);
  const ComponentsAnswer answer = ComputeComponents(set, {.method = Method::kDescent});
  ASSERT_EQ(answer.samples.size(), 2);
  for (std::size_t i = 0; i < 2; ++i) {
    const std::string point =
        "point a near (" + answer.samples[i][0] + ", " + answer.samples[i][1] + ")";
    EXPECT_EQ(ComputeComponents(set + point, {.method = Method::kDescent}).points[0].component, i);
  }
}

TEST(SolvedUnion, GivesSamplesAndCurves) {
  EXPECT_GE(SamplePoints("abs(x) > sqrt(2) + y^2").samples.size(), 2);
  const CurvesAnswer answer = ComputeCurves(
      "x*y = 1 or x + y = 3\npoint a = (0, 3)\npoint b = (4, 1/4)\npoint c = (-1, -1)");
  EXPECT_EQ(answer.samples.size(), 2);
  Partition graph(answer.vertices.size());
  for (const CurvesAnswer::Edge& edge : answer.edges) graph.Join(edge.from, edge.to);
  EXPECT_EQ(std::ranges::max(graph.Labels()), 1);
  EXPECT_EQ(answer.points[0].component, answer.points[1].component);
  EXPECT_NE(answer.points[0].component, answer.points[2].component);
  EXPECT_EQ(ComputeCurves("sqrt(x) = y\npoint a = (4, 2)").samples.size(), 1);
  for (const Curve& curve : ComputeCurves("x^2 - sqrt(3)*y^2 = 1").curves)
    EXPECT_EQ(curve.v.size(), 2);
}

}  // namespace
}  // namespace roadmap::testing
