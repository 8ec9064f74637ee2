#include "engine/polyline/formula_point.h"

#include <gmock/gmock.h>

#include <cmath>

#include "engine/points/stated_points.h"
#include "engine/problem/parser.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// The problem's last point.
polyline::FormulaPoint Placed(const std::string& text, const std::optional<Rational>& snap = {}) {
  Context context;
  Problem problem = ParseProblem(text);
  ResolvePoints(problem, context);
  return polyline::PlaceOnFormula(polyline::IndexedFormula(problem.formula, context), problem.axes,
                                  SiteOf(problem.points.back(), snap), context);
}

std::string RefusalOf(const std::string& text) {
  const std::optional<Error> error = ErrorOf([&] { Placed(text); });
  return error ? error->reason() + ": " + error->what() : "placed";
}

TEST(FormulaPoint, TellsAClosedBoundaryFromAStrictOneExactly) {
  for (const std::string rest :
       {" 1\npoint a = (0.6, 0.8)", " 10/9\npoint a = (1/3, 1)",
        " sqrt(2)*sqrt(8)\npoint a = (0, 2)", " 3\npoints a = (T, 1) where T^2 = 2"}) {
    EXPECT_TRUE(Placed("x^2 + y^2 <=" + rest).is_printed_exactly()) << rest;
    EXPECT_THAT(RefusalOf("x^2 + y^2 <" + rest), HasSubstr("inequality on line 1")) << rest;
  }
  EXPECT_THAT(RefusalOf("x^2 + y^2 <= 1\npoint a = (0.6, 0.8 + 1e-200)"), HasSubstr("BREAKS"));
  EXPECT_THAT(RefusalOf("x <= 0 or sqrt(x) < 1\npoint a = (-1)"), HasSubstr("BREAKS"));
}

TEST(FormulaPoint, PrintsAnAngleOnItsLimitFromInside) {
  const polyline::FormulaPoint point = Placed("angles q\n-pi <= q <= pi/2\npoint a = (pi/2)");
  EXPECT_TRUE(point.is_printed_exactly());
  EXPECT_LT(point.printed[0], ParseNumber("1.57079632679489661923"));
  EXPECT_GT(point.printed[0], ParseNumber("1.570796326794896"));
  EXPECT_THAT(RefusalOf("angles q\n-pi < q < pi/2\npoint a = (pi/2)"), HasSubstr("BREAKS"));
  EXPECT_EQ(RefusalOf("angles q\nsin(2*q) >= 2*sin(q)*cos(q)\npoint a = (0.3)"), "placed");
}

TEST(FormulaPoint, NeverTakesAnOpenSignForZero) {
  EXPECT_THAT(RefusalOf("angles q\nsqrt(cos(q)^2 + sin(q)^2) >= 1\npoint a = (0.3)"),
              HasSubstr("POINT_NOT_RESOLVED"));
}

TEST(FormulaPoint, MovesToTheNearestPointOfACornerOrAKink) {
  EXPECT_THAT(Placed("x <= 0.1 and y <= 2\npoint a near (0.1002, 2.0003)").text,
              ElementsAre("0.1", "2"));
  const std::vector<double> tip =
      Doubles(Placed("abs(x) + abs(y) <= 1\npoint a near (1.0004, 0.0001)").text);
  EXPECT_NEAR(tip[0], 1, 1e-14);
  EXPECT_NEAR(tip[1], 0, 1e-14);
  EXPECT_LT(DistanceBetween(Placed("x^2 + y^2 <= 1 or x >= 9\npoint a near (3, 4)", 5).text,
                            {"0.6", "0.8"}),
            1e-14);
}

TEST(FormulaPoint, TakesTheNearerSideOfAThinPlate) {
  for (const std::uint64_t seed : Trials(20)) {
    const Rational x(1 + Random(seed).Below(98), 1'000'000'000);
    const std::string text =
        "x <= 0 or x >= 99e-9\n-1 < y < 1\npoint a near (" + x.ToString() + ", 0.5)";
    EXPECT_THAT(Placed(text).text,
                ElementsAre(x < Rational(99, 2'000'000'000) ? "0" : "9.9e-8", "0.5"))
        << seed;
  }
  EXPECT_THAT(RefusalOf("x <= 0 or x >= 1e-4\npoint a near (5e-5)"), HasSubstr("AMBIGUOUS"));
}

TEST(FormulaPoint, SaysWhichLineIsInTheWay) {
  EXPECT_THAT(RefusalOf("y > 0\nx > 0\npoint a near (1, -1e-5)"),
              HasSubstr("inequality on line 2"));
  EXPECT_THAT(RefusalOf("y > 0\nx != 0\npoint a near (1, 0)"), HasSubstr("inequality on line 2"));
  EXPECT_THAT(RefusalOf("y > 0\nx >= 0\npoint a near (1, -1)"), HasSubstr("line 2 by more than"));
  EXPECT_THAT(RefusalOf("x = y\npoint a = (1, 2)"), HasSubstr("equation on line 1"));
  EXPECT_THAT(RefusalOf("x + y >= 0.0018\npoint a near (0, 0)"), HasSubstr("OFF_THE_SET"));
}

TEST(FormulaPoint, FindsTheFootOnAnEllipseAndTakesItsTextBack) {
  for (const std::uint64_t seed : Trials(12)) {
    Random random(seed);
    const double t = static_cast<double>(random.Below(6283)) / 1000;
    const std::string set =
        std::string("x^2/4 + y^2 ") + (seed % 2 == 0 ? "=" : "<=") + " 1\npoint a near (";
    const polyline::FormulaPoint point = Placed(set + std::to_string(2.0005 * std::cos(t)) + ", " +
                                                std::to_string(1.001 * std::sin(t)) + ")");
    const std::vector<double> foot = Doubles(point.text);
    EXPECT_NEAR(foot[0], 2 * std::cos(t), 3e-6) << seed;
    EXPECT_NEAR(foot[0] * foot[0] / 4 + foot[1] * foot[1], 1, 2e-15) << seed;
    const polyline::FormulaPoint again = Placed(set + point.text[0] + ", " + point.text[1] + ")");
    EXPECT_LT(DistanceBetween(again.text, point.text), 1e-15) << seed;
  }
}

}  // namespace
}  // namespace roadmap::testing
