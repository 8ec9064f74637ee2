#include "engine/certify/slabs.h"

#include <gtest/gtest.h>

#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

bool IsOneCellAtTheOrigin(const std::string& polynomials, double radius) {
  const MonomialProgram program(SystemOf("variables x, y\n" + polynomials).equations, 2);
  return IsOneCellNear(program, 1, Box(2), radius, 256);
}

TEST(Slabs, ProveOneSheetOnlyWhereThereIsOne) {
  EXPECT_TRUE(IsOneCellAtTheOrigin("y*(y - 1/100)", 1e-4));
  EXPECT_FALSE(IsOneCellAtTheOrigin("y*(y - 1/100)", 0.011));
  EXPECT_TRUE(IsOneCellAtTheOrigin("y*(y - 1e-40)", 1e-43));
  EXPECT_FALSE(IsOneCellAtTheOrigin("x*y", 0));
}

TEST(Slabs, ProveNoCellThatAWallCuts) {
  EXPECT_TRUE(IsOneCellAtTheOrigin("y - x^2\nx - 1/100", 1e-4));
  EXPECT_FALSE(IsOneCellAtTheOrigin("y - x^2\nx - 1/100", 0.011));
}

}  // namespace
}  // namespace roadmap::testing
