#include "engine/robot/sweeper.h"

#include <gtest/gtest.h>

#include "tests/support/problems.h"
#include "tests/support/robot_models.h"

namespace roadmap::robots::testing {
namespace {

/// Over all checked pairs, with no bounding balls and no lanes.
double PlainGap(const Rig& rig, const State& state) {
  const std::vector<Placement> frames = rig.Place(state);
  double least = kNoPair;
  for (const Solid& a : rig.solids) {
    for (const Solid& b : rig.solids) {
      if (a.owner >= b.owner || !rig.Checks(a, b)) continue;
      least = std::min(least,
                       GapBetween({a, frames[a.body] * a.pose}, {b, frames[b.body] * b.pose}).most);
    }
  }
  return least;
}

TEST(Sweeper, ClearancesHoldAtSamplesAndAreTheSameInEveryKernel) {
  const Context context;
  std::size_t free = 0;
  std::size_t colliding = 0;
  for (const std::uint64_t seed : roadmap::testing::Trials(40)) {
    Random random(seed);
    const RobotModel model = AnyRobot(random, 4);
    const Rig rig = RigOf(model, AnyWorld(random, 5));
    const PairTests tests(rig);
    const State from = AnyState(random, rig);
    const State to = AnyState(random, rig);
    Sweeper sweeper(rig, tests, context);
    const double first = sweeper.Nearest(from).gap;
    if (first < 1e-6) continue;
    const std::optional<double> clearance = sweeper.Clearance(from, to, first);
    for (const SweepKernel kernel : SupportedSweepKernels()) {
      EXPECT_EQ(Sweeper(rig, tests, context, kernel).Clearance(from, to, first), clearance) << seed;
    }
    ++(clearance ? free : colliding);
    const std::optional<double> contact = sweeper.FirstContact(from, to, 0);
    ASSERT_NE(contact.has_value(), clearance.has_value()) << seed;
    if (contact) {
      EXPECT_LT(PlainGap(rig, Between(from, to, *contact)), 1e-6) << seed;
    }
    double least = kNoPair;
    for (int i = 0; i < 60; ++i) {
      least = std::min(least, PlainGap(rig, Between(from, to, contact.value_or(1) * i / 60)));
    }
    EXPECT_GE(least + rig.slack, clearance.value_or(1e-9)) << seed;
  }
  EXPECT_GT(free, 5);
  EXPECT_GT(colliding, 2);
}

}  // namespace
}  // namespace roadmap::robots::testing
