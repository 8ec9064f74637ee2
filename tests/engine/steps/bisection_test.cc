#include "engine/steps/bisection.h"

#include <gtest/gtest.h>

#include "engine/solve/parametrized_point.h"
#include "engine/steps/step_check.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

Region PlaneCurve(const std::string& equation) {
  return Region(
      {{0, 1}, {{SystemOf("variables x, y\n" + equation).equations[0], Relation::kEqual, 1}}});
}

TEST(Bisection, GivesStepsThatMeetAndPassTheSecondCheck) {
  const Context context;
  const Region cross = PlaneCurve("y^2 = x^2*(x + 1)");
  // On the branch y = t·(t² - 1), from afar to beside the node at t = 1.
  const auto at = [](const Rational& t) {
    return ParametrizedPoint::FromRationals({t * t - 1, t * (t * t - 1)});
  };
  const std::optional<Chain> chain =
      ChainBetween(cross, at(2), at(1 + Power(10, -20)), 1024, context);
  ASSERT_TRUE(chain);
  for (std::size_t i = 0; i < chain->size(); ++i) {
    EXPECT_EQ(FaultOf(*(*chain)[i], cross, std::nullopt, context), std::nullopt);
    EXPECT_TRUE(i == 0 || (*chain)[i]->from == (*chain)[i - 1]->to);
  }
  EXPECT_FALSE(ChainBetween(cross, at(2), at(Rational(9, 10)), 256, context));
}

TEST(Bisection, StaysInPlaceOnlyAtARegularPoint) {
  const Region cross = PlaneCurve("x*y");
  EXPECT_NE(StepInPlace(cross, ParametrizedPoint::FromRationals({0, Power(10, -400)})), nullptr);
  EXPECT_EQ(StepInPlace(cross, ParametrizedPoint::FromRationals({0, 0})), nullptr);
}

}  // namespace
}  // namespace roadmap::testing
