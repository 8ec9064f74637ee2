#include "engine/solve/solver.h"

#include <gtest/gtest.h>

#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

TEST(RankConditions, MalformedConditionsAreRefused) {
  for (const char* text : {"rank [[x, y], [1]] < 2", "rank [[x, y]] < 3", "rank [[x, y]] < 1/2",
                           "rank [[x, y]] = 1", "rank [] < 1"}) {
    EXPECT_EQ(ErrorOf([&] { SolveSystem(text); }).value().kind(), ErrorKind::kBadInput) << text;
  }
}

}  // namespace
}  // namespace roadmap::testing
