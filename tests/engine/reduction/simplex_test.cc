#include "engine/reduction/simplex.h"

#include <gtest/gtest.h>

#include "engine/cylinders/covering.h"
#include "engine/structure/polyhedron.h"
#include "tests/support/claims.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

TEST(Simplex, AgreesWithACoveringOnDegenerateSystems) {
  for (const std::uint64_t seed : Trials(100)) {
    Random random(seed);
    std::string text = "variables x, y, z";
    for (int row = 0; row < 6; ++row) {
      text += "\n" + std::to_string(random.Below(2));
      for (const char* name : {"*x", "*y", "*z"})
        text += " + " + std::to_string(static_cast<int>(random.Below(3)) - 1) + name;
      text += std::array{" = 0", " < 0", " <= 0", " >= 0", " <= 0"}[random.Below(5)];
    }
    StatedClaim stated(text);
    auto& [table, claim, variables, names] = stated.translation;
    if (claim.IsFalse()) continue;
    const reduction::Linearized linear = reduction::Linearize(claim, variables, table);
    const auto point = InnerPoint(linear.rows, 3, stated.budget);
    EXPECT_EQ(!point, Cover(claim, cylinders::Tower(table.variables()), variables,
                            cylinders::Goal::kOnePoint, table, stated.budget)
                          .empty())
        << text;
    for (reduction::LinearRow row : linear.rows) {
      row.slopes.resize(3);
      EXPECT_TRUE(!point || Holds(row.relation, structure::ValueAt(row, *point).Sign())) << text;
    }
  }
}

}  // namespace
}  // namespace roadmap::testing
