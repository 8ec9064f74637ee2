#include <gtest/gtest.h>

#include "tests/support/scenes.h"

namespace roadmap::testing {
namespace {

TEST(Verification, CatchesForgeriesWithAGoodChecksum) {
  const std::string saved =
      ComputeComponents("variables x, y, z\n(x^2 - 1)^2 + (y^2 - 4)^2/8 + z^2 = 3/2\nz < 1\n",
                        {.method = Method::kDescent, .save = true})
          .scene;
  ASSERT_FALSE(FaultIn(WithChecksum(saved)));
  const std::vector<std::tuple<std::string, int, std::string>> forgeries = {
      {"centre", 1, "1p0"}, {"weights", 1, "3p0"}, {"point", 2, "2"},    {"point", 3, "1p0"},
      {"edge", 6, "1p1"},   {"step", 5, "1p-1"},   {"step", 6, "1p-20"}, {"step", 7, "1p3"},
      {"step", 10, "1p-3"}, {"joint", 1, "1p3"},   {"edges", 1, "0"}};
  for (const auto& [keyword, word, replacement] : forgeries) {
    const std::optional<Error> fault = FaultIn(Forged(saved, keyword, word, replacement));
    EXPECT_TRUE(fault && fault->kind() == ErrorKind::kBadInput) << keyword << ' ' << word;
  }
  std::string other_problem = saved;
  other_problem.replace(saved.find("3/2"), 3, "5/2");
  EXPECT_TRUE(FaultIn(WithChecksum(other_problem)));
}

}  // namespace
}  // namespace roadmap::testing
