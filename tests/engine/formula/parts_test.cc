#include "engine/formula/parts.h"

#include <gmock/gmock.h>

#include "engine/problem/parser.h"

namespace roadmap::testing {
namespace {

TEST(FormulaParts, AreLinkedByAClauseButNotByAnUnusedName) {
  const std::vector<FormulaPart> parts = IndependentParts(std::make_shared<const Formula>(
      ParseProblem("variables a, b, c, d\nlet unused = a*b\na > 1 or c > 2\nabs(d) < 1").formula));
  ASSERT_EQ(parts.size(), 3);
  EXPECT_THAT(parts[0].variables, ::testing::ElementsAre(0, 2));
  EXPECT_EQ(parts[0].formula->atoms.size(), 2);
  EXPECT_TRUE(parts[1].formula->atoms.empty());
  EXPECT_EQ(parts[2].formula->variables(), 1);
  EXPECT_EQ(parts[2].formula->atoms.at(0).line, 4);
}

}  // namespace
}  // namespace roadmap::testing
