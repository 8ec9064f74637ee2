#include "engine/certify/local_tests.h"

#include <gtest/gtest.h>

namespace roadmap::testing {
namespace {

TEST(LocalTests, ProveNoRankThatSomeMatrixLacks) {
  const Ball one(Float(1.0));
  EXPECT_TRUE(ProvesRank({{one, one}, {one, Ball(1.5, 0.1)}}, 2));
  EXPECT_FALSE(ProvesRank({{one, one}, {one, Ball(1.5, 0.5)}}, 2));
}

}  // namespace
}  // namespace roadmap::testing
