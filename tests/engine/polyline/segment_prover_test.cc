#include "engine/polyline/segment_prover.h"

#include <gtest/gtest.h>

#include "engine/polyline/corner.h"
#include "engine/problem/parser.h"
#include "tests/support/discs.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

using polyline::Corner;
using polyline::Point;

bool IsProved(const std::string& set, const Point& from, const Point& to) {
  const Problem problem = ParseProblem("variables x, y\n" + set);
  const polyline::IndexedFormula indexed(problem.formula, Context());
  return polyline::SegmentProver(indexed).Proves(Corner(from).box(), Corner(to).box());
}

TEST(SegmentProver, AgreesWithExactArithmeticAmongManyDiscs) {
  for (const std::uint64_t seed : Trials(4)) {
    Random random(seed);
    const Discs discs(300, 40, random);
    const Problem problem = ParseProblem(seed % 2 == 0 ? discs.Text() : discs.InSquare());
    const polyline::IndexedFormula indexed(problem.formula, Context());
    polyline::SegmentProver prover(indexed);
    int proved = 0;
    for (int trial = 0; trial < 150; ++trial) {
      const auto draw = [&] { return static_cast<double>(1 + random.Below(39'999)) / 1000; };
      const Corner from(Point{draw(), draw()});
      const Corner to(polyline::Between(from.at(), {draw(), draw()}, 0.125));
      const bool is_free = discs.AreMissedBy(from.Exact(), to.Exact());
      EXPECT_EQ(prover.Proves(from.box(), to.box()), is_free) << seed << ' ' << trial;
      proved += is_free ? 1 : 0;
    }
    EXPECT_GT(proved, 5) << seed;
  }
}

TEST(SegmentProver, NeverCrossesAThinPlate) {
  for (const char* plate :
       {"x != 0.3", "(x - 0.3)^2 > 1e-40", "x < 0.3 or x > 0.3", "x <= 0.3 or x >= 0.3 + 1e-30",
        "1/(x - 0.3)^2 > 0", "abs(x - y) > 0"}) {
    EXPECT_FALSE(IsProved(plate, {0, 0.7}, {1, 0.1})) << plate;
    EXPECT_TRUE(IsProved(plate, {0, 0.7}, {0.29, 0.4})) << plate;
  }
}

TEST(SegmentProver, KeepsEachAtomsStrictness) {
  EXPECT_TRUE(IsProved("x >= 0", {0, 0}, {0, 1}));
  EXPECT_FALSE(IsProved("x > 0", {0, 0}, {1, 1}));
  EXPECT_TRUE(IsProved("x + y < 0.3 or 0.6 <= 2*y + 2*x", {0, 0}, {1, 1}));
  EXPECT_FALSE(IsProved("x + y < 0.3 or 0.6 < 2*y + 2*x", {0, 0}, {1, 1}));
}

TEST(SegmentProver, TellsANearMissFromATouch) {
  EXPECT_TRUE(IsProved("x^2 + (y - 1.000000001)^2 > 1", {-3, 0}, {2, 0}));
  EXPECT_FALSE(IsProved("x^2 + (y - 1)^2 > 1", {-3, 0}, {2, 0}));
}

}  // namespace
}  // namespace roadmap::testing
