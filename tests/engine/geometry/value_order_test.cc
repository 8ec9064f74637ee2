#include "engine/geometry/value_order.h"

#include <gtest/gtest.h>

#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

using ValueOrders = WithSetting;

TEST_F(ValueOrders, RefusesToOrderEqualValues) {
  const auto points = Solve(SystemOf("x^2 = 2\ny = 1 + x/10^50"), setting_).value().real;
  const Polynomial x = Polynomial::Variable(0);
  EXPECT_THROW(ValueOrder(points, x * x, context_), UnluckyDraw);
  EXPECT_TRUE(ValueOrder(points, Polynomial::Variable(1), context_).LevelAbove(0) == 1);
}

}  // namespace
}  // namespace roadmap::testing
