#include "engine/solve/guard.h"

#include <gtest/gtest.h>

#include "engine/solve/base_solver.h"
#include "engine/solve/solver.h"
#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

class Guards : public WithSetting {
 protected:
  /// The solutions other than the origin, with `first` as the guard.
  System OffTheOrigin(const std::string& equations, const std::string& first) {
    setting_.forced_guard = InPlane(first);
    return SystemOf("variables x, y\n" + equations)
        .WhereNonzero(
            std::make_shared<const Guard>(DrawGuard({InPlane("x"), InPlane("y")}, setting_)));
  }
};

TEST_F(Guards, OneThatHidesASolutionIsDrawnAgainOnEachRoute) {
  for (const char* first : {"x - y", "0", "x + 5*y"}) {
    SCOPED_TRACE(first);
    System system = OffTheOrigin("x^2 = x\ny^2 = y", first);
    EXPECT_EQ(Solve(system, setting_).value().real.size(), 3);
    setting_.route = Route::kNumeric;
    EXPECT_EQ(FindReal(system, setting_).value().real.size(), 3);
  }
  // Unchecked, it does lose (1, 1).
  EXPECT_EQ(Solve({OffTheOrigin("x^2 = x\ny^2 = y", "x - y").equations, 2}, setting_)->real.size(),
            2);
}

TEST_F(Guards, ASoundOneIsKept) {
  const System system = OffTheOrigin("x^2 = x\ny^2 = y", "x + 5*y");
  EXPECT_TRUE(WithCheckedGuard(system, setting_).equations == system.equations);
}

TEST_F(Guards, DoNotHideThatASystemIsInfinite) {
  EXPECT_FALSE(Solve(OffTheOrigin("(x - y)*(x - 1)\n(x - y)*(y - 2)", "x - y"), setting_));
}

TEST_F(Guards, AreCheckedOverAnAlgebraicBase) {
  // Over x = √2 the solutions are y = ±√2.
  const AlgebraicBase base({InPlane("x")}, Solve(SystemOf("x^2 = 2"), setting_)->parametrization,
                           setting_);
  const auto solved = [&](const char* first) {
    const System system =
        OffTheOrigin("y^2 = 2", first).With(base.CutsAt(1).Rounded(kRoundedCutBits));
    return SolveOverBase(system, base, 1, {}, setting_);
  };
  EXPECT_EQ(solved("x + 5*y").value().real.size(), 2);
  EXPECT_FALSE(solved("x - y"));
}

}  // namespace
}  // namespace roadmap::testing
