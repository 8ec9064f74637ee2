#include "engine/geometry/curve_parametrization.h"

#include <gtest/gtest.h>

#include "engine/solve/guard.h"
#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

using CurveParametrizations = WithSetting;

TEST_F(CurveParametrizations, ACurvesParametrizationReturnsItsPoints) {
  const CurveParametrization curve =
      ParametrizeCurve(SystemOf("variables x, y, z\ny = x^2\nz = x^3"), setting_);
  EXPECT_EQ(curve.degree, 3);
  for (const slong s : {-3, 2, 5}) {
    const std::vector<Rational> point = {s, s * s, s * s * s};
    const auto at_point = [&](const Bivariate& text, bool derived = false) {
      const Polynomial f = SystemOf("variables U, T\n" + ToText(text)).equations[0];
      return (derived ? f.Derivative(1) : f)(
          std::vector{Polynomial::Linear(curve.u)(point), Polynomial::Linear(curve.t)(point)});
    };
    EXPECT_TRUE(at_point(curve.q) == 0);
    for (int i = 0; i < 3; ++i)
      EXPECT_TRUE(at_point(curve.v[i]) == point[i] * at_point(curve.q, true));
  }
}

TEST_F(CurveParametrizations, KeepABranchOnWhichAnUnluckyGuardVanishes) {
  setting_.forced_guard = InPlane("x - y");
  const auto guard =
      std::make_shared<const Guard>(DrawGuard({InPlane("x"), InPlane("y")}, setting_));
  EXPECT_EQ(ParametrizeCurve(SystemOf("(x - y)*(x*y - 2)").WhereNonzero(guard), setting_).degree,
            3);
}

}  // namespace
}  // namespace roadmap::testing
