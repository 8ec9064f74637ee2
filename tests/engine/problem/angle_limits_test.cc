#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

using ::testing::ElementsAre;

std::vector<bool> Wraps(const std::string& constraints) {
  return ParseProblem("angles p, q\n" + constraints).formula.wraps;
}

TEST(AngleLimits, AreConstantBoundsOnBothSidesOutsideAnyOr) {
  EXPECT_THAT(Wraps("cos(p + q) > 0"), ElementsAre(true, true));
  for (const char* limits : {"-170° <= q <= 170°", "q > -7\n2*q < 5*pi", "abs(q - 1) < 2",
                             "not (q < 0 or q > sqrt(2))", "1 <= q <= 1"})
    EXPECT_THAT(Wraps(limits), ElementsAre(true, false)) << limits;
}

TEST(AngleLimits, MakeAnAngleANumber) {
  EXPECT_THAT(Wraps("0 < q < 9\nq^2 + cos(p + q/2) > 1 or q > 3"), ElementsAre(true, false));
  EXPECT_FALSE(ParseProblem("y = cos(x)\n-1 < x < 1").is_plain);
}

TEST(AngleLimits, AreNeededForWhatHasNoMeaningOnACircle) {
  ExpectRefused({{"cos(q) = 1/2", "angles q"},
                 {"angles q\nq > 0", "no limits"},
                 {"angles q\ncos(q/2) = 1", "whole multiples"},
                 {"angles q\nq < -1 or 0 < q < 1", "no limits"},
                 {"angles p, q\n-1 < p + q < 1", "no limits"},
                 {"angles q\nx*q = 1", "line 2, column 2: the angle q has no limits"},
                 {"angles q\nq = x", "no limits"},
                 {"angles p, q\np/2 = q", "fraction of the angle p"}});
  EXPECT_THAT(Wraps("tan(q/2) > 1"), ElementsAre(true, true));
}

TEST(AngleLimits, MayNotBeReversed) {
  ExpectRefused({{"angles q\n170° <= q <= -170°", "reversed"},
                 {"angles q\nq > pi\nq < 3.14159", "reversed"},
                 {"angles q\n0 < q < 9\n2 < q < 1", "line 3.*reversed"}});
  EXPECT_THAT(Wraps("0 < q < 1\n2 < q < 3"), ElementsAre(true, false));
  EXPECT_TRUE(ParseProblem("1 < x < -1").is_plain);
}

}  // namespace
}  // namespace roadmap::testing
