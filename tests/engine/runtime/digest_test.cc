#include "engine/runtime/digest.h"

#include <gtest/gtest.h>

#include <set>

namespace roadmap::testing {
namespace {

TEST(Digests, UseSha256) {
  // The first example of FIPS 180-2.
  EXPECT_EQ(Sha256("abc").substr(0, 8), "\xba\x78\x16\xbf\x8f\x01\xcf\xea");
}

TEST(Digests, DependOnTheSeedItsKeyAndWhereEachItemEnds) {
  const auto value = [](Random seed, const std::string& first, const std::string& second) {
    return Digest(seed).AddText(first).AddText(second).Value();
  };
  const std::string tail(200'000, 'z');
  const std::set values = {value(Random(0), "ab", "c"), value(Random(0), "a", "bc"),
                           value(Random(1), "ab", "c"), value(Random(0).WithKey(1), "ab", "c"),
                           value(Random(0), "a", tail), value(Random(0), "b", tail),
                           value(Random(0), tail, "a"), value(Random(0), tail, "b")};
  EXPECT_EQ(values.size(), 8);
  EXPECT_TRUE(values.contains(value(Random(0), "ab", "c")));
}

}  // namespace
}  // namespace roadmap::testing
