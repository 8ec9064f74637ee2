#include "engine/runtime/unfinished.h"

#include <gtest/gtest.h>

namespace roadmap {
namespace {

TEST(Unfinished, KeepsWhatWasProvedApartFromAnyMessage) {
  const Unfinished inner(Error(ErrorKind::kTimeout, "TIMEOUT", "one; two; three"), "at least 2");
  const Unfinished outer(inner, "at most 5");
  EXPECT_EQ(outer.kind(), ErrorKind::kTimeout);
  EXPECT_EQ(outer.reason(), "TIMEOUT");
  EXPECT_EQ(outer.proved(), "at least 2; at most 5");
  EXPECT_STREQ(outer.what(), "one; two; three; at least 2; at most 5");
}

}  // namespace
}  // namespace roadmap
