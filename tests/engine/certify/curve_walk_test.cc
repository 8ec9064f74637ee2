#include <gtest/gtest.h>

#include "engine/certify/curve_walk.h"
#include "engine/solve/parametrized_point.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

/// The ends of the legs of a walk in the plane, from a rational point until x passes `last_x`.
std::vector<Box> WalkRight(const std::string& equation, const std::vector<Rational>& start,
                           double last_x) {
  const Context context;
  const System system = SystemOf("variables x, y\n" + equation);
  CurveWalk walk(std::make_shared<TraceableCurve>(system.equations, 2),
                 ParametrizedPoint::FromRationals(start), Heading{0, 1}, context);
  std::vector<Box> ends;
  while (ends.empty() || ends.back()[0].Middle() < last_x) {
    ends.push_back(walk.Next().to->Enclosure(512));
    const WorkingPrecision precision(512);
    EXPECT_TRUE(system.equations[0](ends.back()).MayBeZero());
  }
  return ends;
}

TEST(CurveWalk, KeepsToItsBranchWhereTwoAlmostCross) {
  // Floating point would go straight on, from y = -x to below the axis.
  const Rational half_gap = Power(10, -30);
  const std::vector<Box> ends = WalkRight("y^2 - x^2 = 4e-30", {half_gap - 1, half_gap + 1}, 1);
  for (const Box& end : ends) EXPECT_EQ(end[1].Sign(), 1);
}

TEST(CurveWalk, KeepsToItsBranchBesideAParallelOne) {
  for (const Box& end : WalkRight("(y - x^2)*(y - x^2 - 1e-12)", {-1, 1}, -0.9)) {
    const WorkingPrecision precision(512);
    EXPECT_TRUE((end[1] - end[0] * end[0]).MayBeZero());
  }
}

}  // namespace
}  // namespace roadmap::testing
