#include "engine/certify/stepper.h"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

// Two parallel branches y = g(x) and y = g(x) + gap are known exactly, so Arb can check each claim.
TEST(Tubes, HoldTheirOwnBranchAndMissItsNeighbour) {
  std::size_t proved = 0;
  const std::vector<std::uint64_t> seeds = Trials(24);
  for (const std::uint64_t seed : seeds) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Polynomial x = Polynomial::Variable(0);
    // Flat enough that x is the axis, and of a degree that no tube's series reaches.
    const Polynomial g =
        (InPlane("x^19") + x * x * random.NonZero(9) + x * random.NonZero(9)) * Rational(1, 64);
    const Rational gap = Power(2, -static_cast<slong>(random.Below(20)));
    const Polynomial above = Polynomial::Variable(1) - g;
    const MonomialProgram program({above * (above - gap)}, 2);
    const slong bits = seed % 2 == 0 ? kDoubleBits : 128;
    const std::unique_ptr<Stepper> stepper = Stepper::Make(program, bits);
    const WorkingPrecision precision(2048);
    const auto on_branch = [&](const Float& at) { return Box{Ball(at), g(Box{Ball(at), Ball()})}; };
    Pace pace;
    const std::optional<Tube> tube =
        stepper->Step(on_branch(DrawDouble(random) / 2), Heading{0, 1}, pace);
    if (!tube || tube->heading.axis != 0) continue;
    ++proved;
    for (const double s : {-1.0, -0.98, DrawDouble(random), 0.98, 1.0}) {
      Box point = on_branch(tube->AxisAt(s));
      const Ball offset = point[1] - tube->CentreAt(Ball(Float(s)))[1];
      EXPECT_TRUE(offset.AbsUpper() <= Shifted(tube->radius, -1)) << s;
      EXPECT_TRUE(Overlap(point, tube->BoundingBox(), 2)) << s;
      if (std::abs(s) > 0.98) continue;
      EXPECT_EQ(tube->Locate(point), Place::kOnArc) << s;
      point[1] = point[1] + Ball(gap);
      EXPECT_EQ(tube->Locate(point), Place::kElsewhere) << s;
    }
    const Box middle = on_branch(tube->AxisAt(0));
    EXPECT_TRUE(Overlap(stepper->PointAt(*tube, tube->AxisAt(0)).value(), middle, 2));
    EXPECT_TRUE(Overlap(stepper->TangentAt(*tube, middle).value()[1], g.Derivative(0)(middle)));
  }
  EXPECT_GE(proved, seeds.size() * 3 / 4);
}

}  // namespace
}  // namespace roadmap::testing
