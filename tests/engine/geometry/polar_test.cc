#include "engine/geometry/polar.h"

#include <gtest/gtest.h>

#include "engine/geometry/flag.h"
#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

using PolarVarieties = WithSetting;

// The example of Prébet, Safey El Din and Schost, with its own map.
TEST_F(PolarVarieties, ThePapersPolarCurveHas129CriticalPointsOfWhich23AreReal) {
  const std::string variables = "variables x1, x2, x3, x4\n";
  const AlgebraicSet set = SetOf(variables + "x1^3 + x2^3 + x3^3 + x4^3 - x1 - x2 - x3 - x4 = 1");
  const Polynomials map = SystemOf(variables + "x1^2 + x2^2 + x3^2 + x4^2 + x1 - x4\nx2").equations;
  Random random(1);
  const Variety polar = Variety(set).Polar(map, context_);
  const Solutions critical =
      Solve(set.Meet(Joined(polar.LastMinors(), polar.Critical(map[0], random, context_))),
            setting_)
          .value();
  EXPECT_EQ(critical.parametrization.q.Degree(), 129);
  EXPECT_EQ(critical.real.size(), 23);
}

TEST_F(PolarVarieties, APolarVarietyThatIsNoCompleteIntersectionHasItsOwn) {
  Random random(5);
  const System system = SystemOf(Declaration(6) + "x0^2 + x1^2 + x2^2 = 1\nx3^2 + x4*x5 + x0 = 2");
  const AlgebraicSet set(system.equations, 6, setting_);
  const auto forms = [&](std::size_t count) {
    Polynomials drawn;
    while (drawn.size() < count) drawn.push_back(DrawLinear(6, 1, random));
    return drawn;
  };
  const Variety surface = Variety(set).Polar(forms(3), context_);
  EXPECT_GT(surface.LastMinors().size(), 2);
  EXPECT_EQ(DimensionOf(set.Meet(surface.AllMinors()), setting_), 2);
  EXPECT_EQ(DimensionOf(set.Meet(surface.Polar(forms(2), context_).AllMinors()), setting_), 1);
}

}  // namespace
}  // namespace roadmap::testing
