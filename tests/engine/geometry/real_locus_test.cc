#include "engine/geometry/real_locus.h"

#include <gtest/gtest.h>

#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

using RealLoci = WithSetting;

TEST_F(RealLoci, FindsTheOnlyRealPointOfAComplexCurve) {
  const auto points = RealPointsIfFinite(SystemOf("(x - 1)^2 + y^2\nz"), setting_);
  EXPECT_EQ(points.value().size(), 1);
  EXPECT_FALSE(RealPointsIfFinite(SystemOf("(x - 1)^2 + y^2 = 1e-20\nz"), setting_));
}

TEST_F(RealLoci, KeepThePartsOnWhichAnUnluckyGuardVanishes) {
  const auto any = [](const AlgebraicPoint& /*point*/) { return true; };
  // The derivative in y vanishes on the whole line, which is all of the real points.
  const System line = SystemOf("variables x, y\nx*(x^2 + y^2 + 1)");
  for (const Polynomial& guard :
       {line.equations[0].Derivative(1), line.equations[0], Polynomial()}) {
    setting_.forced_guard = guard;
    EXPECT_TRUE(HasRealPoint(line, setting_, any));
    EXPECT_FALSE(RealPointsIfFinite(line, setting_));
  }
  EXPECT_FALSE(HasRealPoint(SystemOf("x^2 + y^2 + 1"), setting_, any));
}

}  // namespace
}  // namespace roadmap::testing
