#include <gtest/gtest.h>

#include "tests/support/scenes.h"

namespace roadmap::testing {
namespace {

const std::string kInSpace = "variables x, y, z\n";
const std::string kCutUmbrella = kInSpace + R"(x^2 = y^2*z
x^2 + y^2 + (z + 1)^2 > 1/4
point a = (1, 1, 1)
point b = (0, 0, -1/4)
point c = (0, 0, -2)
)";

void ExpectGluedCounts(const std::vector<std::pair<std::string, std::size_t>>& cases) {
  for (const auto& [text, count] : cases)
    EXPECT_EQ(ComputeComponents(text, {.method = Method::kGluing}).samples.size(), count) << text;
}

/// The path must have its spacing, and lie on the first constraint.
void ExpectPathOnSet(const std::string& problem, const PathAnswer& answer, double step) {
  ASSERT_EQ(answer.connectivity, Connectivity::kConnected);
  const System system = SystemOf(problem);
  for (std::size_t i = 1; i < answer.path.size(); ++i) {
    EXPECT_LE(DistanceBetween(answer.path[i - 1], answer.path[i]), step);
    EXPECT_LT(Abs(ConstraintValues(system, answer.path[i]).front()), Power(10, -12));
  }
}

TEST(Gluing, CountsSingularAndNonReducedSets) {
  ExpectGluedCounts(
      {{kInSpace + "x*y*z*(x + y + z - 1) = 0", 1},
       {kInSpace + "(x^2 + z^2 - 4)^2 + (y^3 - y)^2 = 0", 3},
       {kInSpace + "z^2 = x^2*(x - 1)*(y^2 + 1)", 2},
       {kInSpace + "x*z = 0\ny*z = 0\nz^2 != 1", 3},
       {kInSpace + "x^2 + y^2 = z^3*(z - 1)^2*(z - 2)", 3},
       {kInSpace + "(x^2 + y^2 + z^2 - 1)*((x - 2 - 1e-25)^2 + y^2) = 0", 2},
       {kInSpace + "x^2 + y^2 + z^2 + 1 = 0\nx*y = 0", 0},
       {"angles a, b, c\ncos(a) + cos(b) + cos(c) = 1\nsin(a) + sin(b) + sin(c) = 0", 1},
       {"a^2 + b*c = 1\nb*(a + d) = 0\nc*(a + d) = 0\nd^2 + b*c = 1", 3}});
}

TEST(Gluing, CountsClosedInequalitiesThatTouch) {
  ExpectGluedCounts({{"x*y*(x - y) >= 0", 1},
                     {"y >= x^2\ny <= -x^2", 1},
                     {"y^2 <= x^2*(x - 1)", 2},
                     {"y^2 >= x^2*(x - 1)", 1},
                     {"y^2 <= x^3*(x - 1)\nx != -1", 3},
                     {kInSpace + "x^2 + y^2 <= z^2*(z^2 - 1)", 3},
                     {kInSpace + "x^2 + y^2 <= z^2\nz^2 <= 1\nx^2 + y^2 + z^2 > 0", 2},
                     {"angles p, q\ncos(p) + cos(q) >= 0\ncos(p)*cos(q) <= 0\nsin(p) != 0", 2}});
}

TEST(Gluing, TakesTheTermsOfASumOfSquaresAsEquations) {
  const std::string terms =
      "let f = a^2 + b^2 + c^2 + d^2 + e^2 + u^2 + v^2 - 1\nlet g = a^2 - 1/4\n";
  for (const auto& [sum, count] : {std::pair{"f^2 + 3*g^2 = 0", 2U}, {"f^4 + g^2 <= 0", 2U}})
    EXPECT_EQ(ComputeComponents(terms + sum).samples.size(), count) << sum;
  ExpectGluedCounts({{"x^2 - (y^2 - 1)^2 = 0", 1}, {"x^2 + (y^2 - 1)^2 >= 0", 1}});
}

TEST(Gluing, TakesOverWhereDescentRefusesAndGivesDimensions) {
  const ComponentsAnswer answer = ComputeComponents(kCutUmbrella);
  EXPECT_EQ(answer.method, Method::kGluing);
  ASSERT_EQ(answer.samples.size(), 2);
  EXPECT_EQ(answer.points[0].component, answer.points[1].component);
  EXPECT_EQ(answer.facts[answer.points[0].component].dimension, 2);
  EXPECT_EQ(answer.facts[answer.points[2].component].dimension, 1);
  EXPECT_EQ(ComputeComponents(kCutUmbrella, {.threads = 2}).samples, answer.samples);
}

TEST(Gluing, LeadsPathsAlongSingularCurves) {
  const PathAnswer answer = ComputePath(kCutUmbrella, "a", "b", {.step = "0.05"});
  ExpectPathOnSet(kCutUmbrella, answer, 0.05);
  EXPECT_EQ(answer.path.front(), (Coordinates{"1", "1", "1"}));
  EXPECT_EQ(answer.path.back(), (Coordinates{"0", "0", "-0.25"}));
  EXPECT_EQ(ComputePath(kCutUmbrella, "a", "c").connectivity, Connectivity::kDisconnected);

  const std::string cusps =
      "variables x, y\ny^2*(y - 1)^2 = x^3\npoint a near (0.3969, 0.5)\n"
      "point b near (1.5874, -1)";
  ExpectPathOnSet(cusps, ComputePath(cusps, "a", "b", {.step = "0.01"}), 0.01);
}

TEST(Gluing, PrintsPointsThatLandOnTheirOwnComponent) {
  const std::string lines =
      kInSpace + "((3*x - 1)^2 + y^2)*((3*x - 1 - 1e-30)^2 + (y - z)^2) = 0\n";
  const ComponentsAnswer answer =
      ComputeComponents(lines + "point a = (1/3, 0, 0)", {.method = Method::kGluing, .save = true});
  ASSERT_EQ(answer.samples.size(), 2);
  const LabelsAnswer labels = Scene(answer.scene)
                                  .Label({{"p", answer.samples[0]},
                                          {"q", answer.samples[1]},
                                          {"r", answer.points[0].coordinates}});
  EXPECT_EQ(labels.points[0].component, 0);
  EXPECT_EQ(labels.points[1].component, 1);
  EXPECT_EQ(labels.points[2].component, answer.points[0].component);
}

TEST(Gluing, PlacesPointsOnASetWithSurplusEquations) {
  // The symmetric projections of the plane: 0, the identity and a circle between them.
  const std::string projections = R"(variables a, b, c, d
b = c
a^2 + b*c = a
b*(a + d - 1) = 0
d^2 + b*c = d
point zero near (0, 1e-4, 0, 0)
point line near (0.36, 0.48, 0.4801, 0.64)
point axis near (1, 0, 0, 1e-4)
)";
  const ComponentsAnswer answer = ComputeComponents(projections, {.method = Method::kGluing});
  ASSERT_EQ(answer.samples.size(), 3);
  EXPECT_EQ(answer.points[0].coordinates, Coordinates(4, "0"));
  EXPECT_NE(answer.points[0].component, answer.points[1].component);
  EXPECT_EQ(answer.points[1].component, answer.points[2].component);
  EXPECT_LT(DistanceBetween(answer.points[1].coordinates, {"0.36", "0.48", "0.48", "0.64"}), 1e-4);
  EXPECT_EQ(
      ErrorOf([&] { ComputeComponents(projections + "point off near (2, 0, 0, 0)"); })->reason(),
      "POINT_OFF_THE_SET");
}

TEST(Gluing, SavesScenesThatAnswerAndVerify) {
  const std::string saved = ComputeComponents(kCutUmbrella, {.save = true}).scene;
  const Scene scene(saved);
  EXPECT_EQ(scene.Verify().components, 2);
  ExpectPathOnSet(kCutUmbrella, scene.Path({"from", {"-2", "-1", "4"}}, {"b", {}}, {.step = "0.1"}),
                  0.1);
  EXPECT_EQ(FaultIn(Forged(saved, "terms", 2, "0p0"))->reason(), "DAMAGED_SCENE");
  EXPECT_EQ(FaultIn(Forged(saved, "exact", 2, "9"))->reason(), "DAMAGED_SCENE");
  // Node 0 and node 1 are the two parts of the handle, and one of them is not the seam's.
  EXPECT_TRUE(FaultIn(Forged(saved, "seam", 3, "0")) || FaultIn(Forged(saved, "seam", 3, "1")));
}

TEST(Gluing, DrawsEachComponent) {
  const Picture picture = ComputePicture(kCutUmbrella, "a", "b");
  EXPECT_FALSE(picture.path.empty());
  for (const std::size_t component : {0, 1})
    EXPECT_GT(std::ranges::count(picture.sketch, component, &Picture::Line::component), 0);
}

}  // namespace
}  // namespace roadmap::testing
