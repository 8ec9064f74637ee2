#include "engine/cells/cells.h"

#include <gtest/gtest.h>

#include "engine/cells/flood.h"
#include "engine/cells_check/check.h"
#include "engine/method/scene_words.h"
#include "engine/terrain/headings.h"
#include "tests/support/formulas.h"
#include "tests/support/problems.h"

namespace roadmap {
namespace {

using testing::FormulaOf;
using testing::PointOf;

const std::string kPlane = "variables x, y;";
const std::string kSquare = kPlane + "-3 < x < 3;-3 < y < 3;";
const std::string kCube = "variables x, y, z;-3 < x < 3;-3 < y < 3;-3 < z < 3;";

std::string WordsOf(const Cells& cells) {
  WordWriter words;
  cells.Save(words);
  return words.text;
}

std::size_t LabelOf(const Cells& cells, const std::vector<Rational>& point) {
  const WorkingPrecision precision(400);
  return cells.Label({point.begin(), point.end()}).value();
}

/// The count after saving, loading and checking, with samples that are in the set.
Cells Checked(const Formula& formula) {
  Context context;
  const std::string text = WordsOf(CountCells(formula, context));
  WordReader words(text);
  Cells cells = Cells::Load(formula, words, context);
  CheckCells(formula, cells, context);
  for (std::size_t i = 0; i < cells.components(); ++i) {
    const CellPoint sample = cells.Sample(i);
    EXPECT_TRUE(!sample.is_exact || testing::IsInSet(formula, sample.coordinates));
    EXPECT_EQ(LabelOf(cells, sample.coordinates), i);
  }
  return cells;
}

std::size_t CountOf(const std::string& text) { return Checked(FormulaOf(text)).components(); }

/// By the labels, with which a flood must agree. Both must give a route if they say so.
bool AreJoined(const Formula& formula, const Cells& cells, const std::vector<Rational>& from,
               const std::vector<Rational>& to) {
  Context context;
  const bool are_joined = LabelOf(cells, from) == LabelOf(cells, to);
  Flood flood(formula, from, to, context);
  const Flood::Outcome outcome = flood.Advance(2'000'000);
  EXPECT_EQ(outcome, are_joined ? Flood::Outcome::kJoined : Flood::Outcome::kApart);
  if (outcome != Flood::Outcome::kJoined || !are_joined) return are_joined;
  for (const CellRoute& route : {flood.Route(), cells.Route(from, to, context)}) {
    EXPECT_TRUE(testing::StaysInSet(formula, route));
    EXPECT_EQ(route.points.front().coordinates, from);
    EXPECT_TRUE(formula.wraps[0] || route.points.back().coordinates == to);
  }
  return true;
}

/// The set has one component, or two of which each has one of the points.
void ExpectParts(std::size_t parts, const std::string& text, const std::vector<std::string>& from,
                 const std::vector<std::string>& to) {
  SCOPED_TRACE(text);
  const Formula formula = FormulaOf(text);
  const Cells cells = Checked(formula);
  EXPECT_EQ(cells.components(), parts);
  EXPECT_EQ(AreJoined(formula, cells, PointOf(from), PointOf(to)), parts == 1);
}

TEST(Cells, FindsATriangleThatThreeEdgeBoxesCouldCover) {
  EXPECT_EQ(CountOf(kSquare + "x + y > 0;x - 2*y > 0;3*x + y < 1e-9"), 1U);
  EXPECT_EQ(CountOf(kSquare + "x + y > 0;x - 2*y > 0;3*x + y < 0"), 0U);
  EXPECT_EQ(CountOf(kSquare + "x + y >= 0;x - 2*y >= 0;3*x + y <= 0"), 1U);
}

TEST(Cells, TakesKinksRootsAndDivisors) {
  EXPECT_EQ(CountOf(kPlane + "abs(x) + abs(y) < 3;max(abs(x), abs(y)) > 1.5"), 4U);
  EXPECT_EQ(CountOf(kPlane + "1/(1 + sqrt(x^2 + y^2)) > 0.9999"), 1U);
  EXPECT_EQ(CountOf(kSquare + "sqrt(x) + y < 1"), 1U);
  EXPECT_EQ(CountOf(kSquare + "y/y + x^2 < 5"), 2U);
  EXPECT_EQ(CountOf(kSquare + "y < 1/x + 1/(x - 1) + 7"), 3U);
}

TEST(Cells, DecidesFacesAndCornersExactly) {
  ExpectParts(2, kSquare + "x < 0.1 or x > 0.1", {"-1", "0"}, {"1", "0"});
  ExpectParts(1, kSquare + "x < 0.1 or x >= 0.1", {"-1", "0"}, {"1", "0"});
  ExpectParts(2, kSquare + "x < 1 or x > 1 + 1e-30", {"1 - 1e-40", "0"}, {"2", "0"});
  ExpectParts(1, kSquare + "abs(x) >= 1 or y = 0.1", {"-2", "2"}, {"2", "-2"});
  ExpectParts(1, kSquare + "(x <= 0 and y <= 0) or (x > 0 and y > 0)", {"-1", "-1"}, {"1", "1"});
  ExpectParts(2, kSquare + "(x <= 0 and y < 0) or (x > 0 and y >= 0)", {"-1", "-1"}, {"1", "1"});
  ExpectParts(2, kCube + "abs(x) >= 1 or y = 0.1;x^2 + y^2 + (abs(z) - 2)^2 > 4.1",
              {"-2", "2", "0"}, {"2", "-2", "0"});
}

TEST(Cells, PartsTheSidesOfThinWalls) {
  ExpectParts(2, kCube + "abs(x + y^2/9 - z/3) > 1e-9;x^2 + y^2 + z^2 > 1", {"2", "0", "0"},
              {"-2", "0", "0"});
  ExpectParts(2, kSquare + "y != x^2/4", {"1", "0.25 - 1e-30"}, {"1", "0.25 + 1e-30"});
  ExpectParts(1, kSquare + "y != x^2/4 or x > 1", {"0", "-1"}, {"0", "1"});
  ExpectParts(1, kSquare + "(x + y <= 1 and x > -1) or (x + y >= 1 and y > -1)", {"0", "0"},
              {"2", "2"});
  EXPECT_EQ(CountOf(kSquare + "x^2 + y^2 != 1;y != x^3"), 4U);
}

/// Two discs that touch at the origin if the radius is 1, as obstacles and as a union.
std::string Obstacles(const std::string& relation, const std::string& radius) {
  return kPlane + "x^2 + y^2 < 1.5;(x - 0.6)^2 + (y - 0.8)^2 " + relation +
         " 1;(x + 0.6)^2 + (y + 0.8)^2 " + relation + radius + "^2";
}
std::string Union(const std::string& relation, const std::string& radius) {
  return kPlane + "(x - 0.6)^2 + (y - 0.8)^2 " + relation + " 1 or (x + 0.6)^2 + (y + 0.8)^2 " +
         relation + radius + "^2";
}

TEST(Cells, TellsANeckFromAnOverlapAndATangency) {
  const std::vector<std::string> a = {"0.8", "-0.6"};
  const std::vector<std::string> b = {"-0.8", "0.6"};
  ExpectParts(1, Obstacles(">", "0.999999999"), a, b);
  ExpectParts(2, Obstacles(">=", "1.000000001"), a, b);
  ExpectParts(2, Obstacles(">", "1"), a, b);
  ExpectParts(1, Obstacles(">=", "1"), a, b);
  ExpectParts(2, Union("<=", "0.999999999"), {"1", "1"}, {"-1", "-1"});
  ExpectParts(1, Union("<", "1.000000001"), {"1", "1"}, {"-1", "-1"});
  ExpectParts(2, Union("<", "1"), {"1", "1"}, {"-1", "-1"});
  ExpectParts(1, Union("<=", "1"), {"0", "0"}, {"-1", "-1"});
}

TEST(Cells, TakesEveryKindOfContactOfTheSecondOrder) {
  EXPECT_EQ(CountOf(kPlane + "(x - 1)^2 + y^2 <= 1;(x + 1)^2 + y^2 <= 1"), 1U);
  EXPECT_EQ(CountOf(kPlane + "(x - 1)^2 + y^2 < 1;(x + 1)^2 + y^2 <= 1"), 0U);
  EXPECT_EQ(CountOf(kSquare + "(x - 1)^2 + y^2 >= 1;(x + 1)^2 + y^2 >= 1;" +
                    "x^2 + (y - 1)^2 >= 1;x^2 + (y + 1)^2 >= 1"),
            2U);
  EXPECT_EQ(CountOf(kPlane + "x^2 < 2;y^2 < 9;x^2 + y^2 > 2"), 2U);
  ExpectParts(2, kCube + "x^2 + y^2 < z^2", {"0", "0", "1"}, {"0", "0", "-1"});
  ExpectParts(1, kCube + "x^2 + y^2 <= z^2", {"0", "0", "1"}, {"0", "0", "-1"});
  ExpectParts(1, kSquare + "(x + y)*(x - 2*y) >= 0", {"1", "0"}, {"-1", "0"});
  ExpectParts(2, kCube + "x^2 + y^2 > 9;x > 0;(x - 3)^2 + (y - 2)^2 + (z - 3)^2 > 1.3",
              {"2.9", "2.9", "0"}, {"2.9", "-2.9", "0"});
}

TEST(Cells, LabelsPointsDeepInACusp) {
  const Formula formula = FormulaOf(kPlane + "-1 < x < 1;-1 < y < 1;x^2 + y^2 > 1");
  const Cells cells = Checked(formula);
  const std::vector<Rational> deep = PointOf({"1 - 1e-41", "1e-20"});
  EXPECT_EQ(LabelOf(cells, deep), LabelOf(cells, PointOf({".9", ".9"})));
  EXPECT_TRUE(testing::StaysInSet(formula, cells.Route(PointOf({".9", ".9"}), deep, Context())));
  EXPECT_EQ(LabelOf(cells, PointOf({"1 - 1e-13", "-1e-6"})),
            LabelOf(cells, PointOf({".9", "-.9"})));
}

TEST(Cells, WrapsAnglesAndTakesArmsThatTouch) {
  const std::string arm = "angles p, q;let x = cos(p) + cos(p + q);let y = sin(p) + sin(p + q);";
  ExpectParts(1, arm + "(x - 1)^2 + y^2 > 0.3;cos(p) < 0.9", {"2", "0"}, {"-2 + 44", "1"});
  ExpectParts(2, arm + "(abs(cos(p)) - 2)^2 + sin(p)^2 > 1;(x - 2)^2 + y^2 > 1", {"1.5", "0"},
              {"-1.5", "0"});
  // The tip reaches across the disc exactly when the elbow is on its rim, at irrational angles.
  const auto with_radius = [&](const std::string& radius) {
    return CountOf(arm + "(cos(p) - 1.2)^2 + sin(p)^2 > " + radius + "^2;(x - 1.2)^2 + y^2 > " +
                   radius + "^2");
  };
  EXPECT_EQ(with_radius("0.5"), with_radius("0.501"));
}

TEST(Cells, AnswersInJointAnglesWhenItWorksInHeadings) {
  const std::string arm =
      "angles a, b, c, d;cos(a) > -2;cos(a + b) + cos(a + b + c)/9 > 0;cos(a + b + c + d)^2 > 0.25";
  EXPECT_FALSE(cells::Headings(FormulaOf(arm)).IsIdentity());
  ExpectParts(2, arm, {"2", "-2", "1", "-1"}, {"2", "-2", "1", "2"});
  const Formula formula = FormulaOf(arm);
  EXPECT_TRUE(AreJoined(formula, Checked(formula), PointOf({"2", "-2", "1", "-1"}),
                        PointOf({"-1", "1.5", "3", "3"})));
}

TEST(Cells, CountsUnboundedSetsWithBoundedBoundaries) {
  ExpectParts(2, kPlane + "(x^2 + y^2 - 4)^2 > 1", {"0", "0"}, {"100", "3"});
  EXPECT_EQ(CountOf(kPlane + "x*y > 0"), 2U);
}

TEST(Cells, RoutesFromTheBoundary) {
  ExpectParts(1, kPlane + "x^2 + y^2 <= 1;x >= 0", {"0", "1"}, {"0.6", "-0.8"});
}

TEST(Cells, AgreeWithFloodsAndTheCheckerOnRoundScenes) {
  for (const std::uint64_t seed : testing::Trials(24)) {
    testing::RoundScenes scenes(seed, seed % 6 == 0 ? 3 : 2);
    const std::string text = scenes.Text(
        testing::RoundScenes::kBalls | testing::RoundScenes::kBoxes, 7, /*is_union=*/seed % 4 == 1);
    SCOPED_TRACE(text);
    const Formula formula = FormulaOf(text);
    const Cells cells = Checked(formula);
    const std::optional<std::vector<Rational>> from = scenes.PointIn(formula);
    const std::optional<std::vector<Rational>> to = scenes.PointIn(formula);
    if (from && to) AreJoined(formula, cells, *from, *to);
  }
}

TEST(Cells, AgreeWithDescent) {
  std::size_t most = 0;
  for (const std::uint64_t seed : testing::Trials(12)) {
    Random random(seed);
    std::string text = testing::Declaration(2) + "x0^2 + x1^2 < 5\n";
    text += testing::DensePolynomial(2, 3, random) + " > 0\n";
    text += testing::DensePolynomial(2, 2, random) + (seed % 2 == 0 ? " != 0" : " >= 0");
    const std::size_t count = CountOf(text);
    EXPECT_EQ(count, ComputeComponents(text, {.method = Method::kDescent}).samples.size()) << text;
    most = std::max(most, count);
  }
  EXPECT_GE(most, 3U);
}

TEST(Cells, AgreeOnFormulasThatSayTheSame) {
  for (const std::uint64_t seed : testing::Trials(10)) {
    Random random(seed);
    const std::string f = testing::DensePolynomial(2, 2, random);
    const std::string g = testing::DensePolynomial(2, 3, random);
    const std::string disc =
        testing::Declaration(2) + "x0^2 + x1^2 < 5;let f = " + f + ";let g = " + g;
    const std::size_t count = CountOf(disc + ";abs(f) > 2 and (g < -3 or g > 1)");
    EXPECT_EQ(CountOf(disc + ";not (-2 <= f <= 2 or -3 <= g <= 1)"), count) << disc;
    EXPECT_EQ(CountOf(disc + ";min(f^2 - 4, (g + 3)*(g - 1)) > 0"), count) << disc;
  }
}

TEST(Cells, AreTheSameOnAnyThreadsAndInAnySteps) {
  Random random(1);
  std::string text = kPlane + "0 < x < 40;0 < y < 40";
  for (int i = 0; i < 500; ++i) {
    text += ";(x - " + std::to_string(random.Below(4000)) + "/100)^2 + (y - " +
            std::to_string(random.Below(4000)) + "/100)^2 > 0.9";
  }
  const Formula formula = FormulaOf(text);
  Context one;
  Context three({.threads = 3});
  CellCounter counter(formula, three);
  std::optional<Cells> cells = counter.Advance(1000);
  EXPECT_FALSE(cells);
  while (!cells) cells = counter.Advance(1000);
  EXPECT_EQ(WordsOf(*cells), WordsOf(CountCells(formula, one)));
}

TEST(Cells, SayWhatIsProvedWhenTheyCannotSettle) {
  const auto error_of = [](const std::string& text) {
    return testing::ErrorOf([&] { CountOf(text); }).value();
  };
  const Error flat = error_of(kSquare + "(y > -(x - 1)^4 and y < (x - 1)^4) or y > 2.5;x > 0");
  EXPECT_EQ(flat.kind(), ErrorKind::kLimit);
  EXPECT_NE(std::string(flat.what()).find("proved to be at least"), std::string::npos);
  EXPECT_NE(std::string(flat.what()).find("the trouble is near ("), std::string::npos);
  EXPECT_EQ(error_of(kPlane + "y > x^2").reason(), "UNBOUNDED");
}

}  // namespace
}  // namespace roadmap
