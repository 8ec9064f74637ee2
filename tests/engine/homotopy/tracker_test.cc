#include "engine/homotopy/tracker.h"

#include <gtest/gtest.h>

#include "engine/homotopy/start_system.h"
#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

using Tracking = WithSetting;

TEST_F(Tracking, EveryKernelFollowsAllPaths) {
  Random random(3);
  const TermLists terms = TermsOf(SystemOf(DenseSystem({2, 3, 3}, random)).equations, 3);
  const MonomialProgram program(terms, 3);
  for (const TrackingKernels* kernels : SupportedTracking()) {
    for (const Effort effort : {Effort::kQuick, Effort::kPrecise}) {
      EXPECT_EQ(TotalDegreeStart(terms).find(program, {context_, effort, kernels}, random).size(),
                18);
    }
  }
}

// On linear equations the last Newton step is exact but for rounding, so it shows the precision.
TEST_F(Tracking, EveryKernelEndsAtWhatArbComputes) {
  const TermLists terms = TermsOf({InPlane("3^32*x + y = 5^22"), InPlane("x = 7*y")}, 2);
  const MonomialProgram program(terms, 2);
  const WorkingPrecision precision(256);
  const Ball exact(Power(5, 22) / (Power(3, 32) + Rational(1, 7)));
  for (const TrackingKernels* kernels : SupportedTracking()) {
    for (const auto& [effort, bits] : {std::pair{Effort::kQuick, 48}, {Effort::kPrecise, 95}}) {
      Random random(1);
      const std::vector<PathPoint> ends =
          TotalDegreeStart(terms).find(program, {context_, effort, kernels}, random);
      ASSERT_EQ(ends.size(), 1);
      const Ball x(Float(ends[0][0].real.high) + ends[0][0].real.low);
      EXPECT_LT((x - exact).AbsUpper().Exponent(), -bits);
    }
  }
}

}  // namespace
}  // namespace roadmap::testing
