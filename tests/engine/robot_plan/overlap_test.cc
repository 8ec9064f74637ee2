#include "engine/robot_plan/overlap.h"

#include <gtest/gtest.h>

#include "engine/robot_plan/relaxation.h"
#include "tests/support/problems.h"
#include "tests/support/robot_models.h"

namespace roadmap::robots::testing {
namespace {

/// Each box is as large as the proof allows, and the true solids are tried at its corners and
/// inside.
TEST(Overlap, ABlockedBoxCollidesAtSamples) {
  const Context context;
  std::size_t blocked = 0;
  for (const std::uint64_t seed : roadmap::testing::Trials(12)) {
    Random random(seed);
    const RobotModel model = AnyRobot(random, 5);
    const Rig rig = RigOf(model, AnyWorld(random, 20));
    const auto sets = JointSets(rig);
    const State middle = AnyState(random, rig);
    const Relaxation kept = KeepJoints(rig, {middle, middle}, InnerSolids(rig, context),
                                       sets[seed % 2 == 0 ? sets.size() - 1 : sets.size() / 2]);
    const PairTests tests(kept.rig);
    Sweeper sweeper(kept.rig, tests, context);
    OverlapProver prover(sweeper);
    const double* values = kept.ends.start.data();
    for (const OpenTest& open : sweeper.Near({&values, 1}, 0)) {
      const PairTest& test = tests.tests[open.test];
      State halves;
      while (halves.size() < kept.joints.size()) halves.push_back(Uniform(random, 0.1, 3));
      prover.Enter(0, halves);
      while (halves[0] > 1e-4 && !prover.Of(test).blocks) {
        for (double& half : halves) half *= 0.95;
      }
      if (!prover.Of(test).blocks) continue;
      ++blocked;
      for (int sample = 0; sample < 16; ++sample) {
        State state = AnyState(random, rig);
        for (std::size_t i = 0; i < halves.size(); ++i) {
          state[kept.joints[i]] =
              values[i] + halves[i] * std::clamp(Uniform(random, -3, 3), -1.0, 1.0);
        }
        const std::vector<Placement> frames = rig.Place(state);
        const Solid& a = rig.solids[kept.pieces[test.first].solid];
        const Solid& b = rig.solids[kept.pieces[test.second].solid];
        ASSERT_LE(GapBetween({a, frames[a.body] * a.pose}, {b, frames[b.body] * b.pose}).most, 1e-7)
            << seed;
      }
    }
  }
  EXPECT_GT(blocked, 30);
}

}  // namespace
}  // namespace roadmap::robots::testing
