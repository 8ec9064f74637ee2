#include <gtest/gtest.h>

#include "tests/support/scenes.h"

namespace roadmap::testing {
namespace {

std::string SavedByRecursion(const std::string& problem) {
  return ComputeComponents(problem, {.method = Method::kRoadmap, .save = true}).scene;
}

TEST(SkeletonCheck, PassesWhatTheRecursionSaves) {
  for (const auto& [problem, components] : std::vector<std::pair<std::string, std::size_t>>{
           {"(x^2 + y^2 + z^2 + 8)^2 = 36*(x^2 + y^2)", 1},
           {"y^2 = x^2*(x - 1)^3", 2},
           {"x^2 + y^2 = z^2 + w^2", 1},
           {"x^2 = 2\ny^2 = x", 2},
           {"x^2 + y^2 = -1", 0},
           {"x^2 + y^2 = 1\nx^2 + y^2 + z = 1\nz = 0\ny^2 > 1/4", 2}}) {
    EXPECT_EQ(Scene(SavedByRecursion(problem)).Verify().components, components) << problem;
  }
}

TEST(SkeletonCheck, CatchesForgeriesWithAGoodChecksum) {
  const std::string saved =
      SavedByRecursion("variables x, y\n(y^2 - x^2*(x + 1))*((x + 3)^2 + y^2 - 1) = 0");
  ASSERT_FALSE(FaultIn(WithChecksum(saved)));
  const std::vector<std::tuple<std::string, int, std::string>> forgeries = {
      {"skeleton", 2, "7"}, {"step", 5, "1p3"},     {"step", 6, "1p9"},     {"step", 7, "1p3"},
      {"joint", 1, "1p3"},  {"singular", 2, "1p0"}, {"singular", 6, "0.5"}, {"link", 3, "1p-40"}};
  for (const auto& [keyword, word, replacement] : forgeries) {
    const std::optional<Error> fault = FaultIn(Forged(saved, keyword, word, replacement));
    EXPECT_TRUE(fault && fault->kind() == ErrorKind::kBadInput) << keyword << ' ' << word;
  }
}

TEST(SkeletonCheck, CatchesASingularPointOnTheWrongComponent) {
  const std::string saved = SavedByRecursion("y^2 = x^2*(x - 1)");
  const bool is_first = saved.find("\nsingular 0 ") != std::string::npos;
  EXPECT_EQ(FaultIn(Forged(saved, "singular", 1, is_first ? "1" : "0")).value().reason(),
            "VERIFICATION_FAILED");
}

}  // namespace
}  // namespace roadmap::testing
