#include "engine/runtime/text.h"

#include <gtest/gtest.h>

#include <vector>

namespace roadmap::testing {
namespace {

TEST(JoinedTexts, PutTheSeparatorBetweenItemsEvenEmptyOnes) {
  EXPECT_EQ(JoinedText(std::vector<std::string>{"", "a", "b"}, "; "), "; a; b");
  EXPECT_EQ(NumberList(std::vector{2, -4}), "2, -4");
  EXPECT_EQ(NumberList(std::vector<int>()), "");
}

}  // namespace
}  // namespace roadmap::testing
