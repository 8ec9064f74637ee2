#include "engine/determinantal/recognition.h"

#include <gtest/gtest.h>

#include "tests/support/ranks.h"

namespace roadmap::testing {
namespace {

TEST(DeterminantalShapes, RefusesOtherShapesByName) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"rank [[x, y, 1], [z, x, y]] < 2", "needs 2 variables, and the problem has 3"},
      {"x = y\nrank [[x, y, 1], [2, x, y]] < 2", "with 1 equation beside it needs 3 variables"},
      {"rank [[x, y], [y, x]] < 1", "maximal minors"},
      {"rank [[x]] < 1\nrank [[y]] < 1", "line 2 has a second"},
      {"x = 1\ny = 2\nx*y = 2", "3 equations in 2 variables"},
  };
  for (const Solver solver : kHomotopies) {
    for (const auto& entry : cases) {
      const Error error = ErrorOf([&] { SolvedBy(solver, entry.first); }).value();
      EXPECT_EQ(error.kind(), ErrorKind::kUnsupported);
      EXPECT_EQ(error.reason(), "NOT_DETERMINANTAL");
      EXPECT_NE(std::string(error.what()).find(entry.second), std::string::npos) << error.what();
    }
    // No path ends on this line.
    EXPECT_EQ(ErrorOf([&] { SolvedBy(solver, "variables x, y\nrank [[x, 0]] < 1"); })->reason(),
              "NOT_FINITE");
    EXPECT_EQ(SolvedBy(solver, "x^2 = 1\nx > 0").real.size(), 1);
  }
}

}  // namespace
}  // namespace roadmap::testing
