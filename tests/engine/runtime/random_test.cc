#include "engine/runtime/random.h"

#include <gtest/gtest.h>

namespace roadmap::testing {
namespace {

// Released scene files and recorded runs depend on these.
TEST(RandomDraws, AreThoseOfSplitMix64) {
  Random random(0);
  EXPECT_EQ(random.Next(), 0xe220a8397b1dcdafULL);
  EXPECT_EQ(random.Next(), 0x6e789e6aa1b965f4ULL);
}

TEST(RandomDraws, AKeyChangesTheGenericOnesAlone) {
  Random plain = Random(7).Fork(3);
  Random keyed = Random(7).WithKey(1).Fork(3);
  for (int i = 0; i < 20; ++i) {
    EXPECT_NE(plain.Generic(), keyed.Generic());
    EXPECT_EQ(plain.NonZero(1000), keyed.NonZero(1000));
  }
}

}  // namespace
}  // namespace roadmap::testing
