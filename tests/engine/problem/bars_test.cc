#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

TEST(Bars, AreAbsoluteValuesOrUnions) {
  ExpectAlike({{"|x| + 2|y| < 1", "abs(x) + 2*abs(y) < 1"},
               {"||x| - |y|| > |x||y|", "abs(abs(x) - abs(y)) > abs(x)*abs(y)"},
               {"|x| < 1 | |y|^2 < 1 || x > |y|", "abs(x) < 1 or abs(y)^2 < 1 or x > abs(y)"},
               {"(x > 1) | (y > 1) | (x < y)", "x > 1 or y > 1 or x < y"},
               {"x < 1\n|y| < x\n||x| - 1| < y", "x < 1\nabs(y) < x\nabs(abs(x) - 1) < y"},
               {"not |x| < 1", "abs(x) >= 1"}});
}

TEST(Bars, MustPairInOneWay) {
  ExpectRefused(
      {{"|x < 1", "never closed"}, {"(|x) = 1", "never closed"}, {"|2|x| - 1| < 1", "two ways"}});
}

}  // namespace
}  // namespace roadmap::testing
