#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>
#include <sstream>

#include "engine/robot_check/enclosed_robot.h"
#include "engine/robot_task/numbers.h"
#include "tests/support/problems.h"
#include "tests/support/robot_models.h"

namespace roadmap::robots::testing {
namespace {

using ::testing::HasSubstr;

std::string Saved(const RobotModel& model, const World& world, const Request& request) {
  return Robot(model).Plan(world, request, {.save = true}).certificate;
}

/// Why the checker refuses the certificate after this change.
std::string Forged(const std::string& text, const std::function<void(Certificate&)>& change) {
  Certificate certificate = ReadCertificate(text);
  change(certificate);
  const auto error =
      roadmap::testing::ErrorOf([&] { VerifyCertificate(WriteCertificate(certificate)); });
  return error && error->kind() == ErrorKind::kBadInput ? error->what() : "accepted";
}

std::string Fixture(const std::string& name) {
  std::ostringstream text;
  text << std::ifstream(ROADMAP_SOURCE_DIR "/tests/data/" + name).rdbuf();
  return text.str();
}

TEST(RobotCheck, AForgedPathIsCaught) {
  const std::string text = Saved(Puck("0.09"), Doorway(), ThroughTheDoor());
  EXPECT_EQ(Forged(text, [](Certificate&) {}), "accepted");
  const auto collides = HasSubstr("keeps its clearance");
  EXPECT_THAT(Forged(text, [](Certificate& c) { c.path = {c.start, c.goal}; }), collides);
  EXPECT_THAT(Forged(text, [](Certificate& c) { c.clearance = "0.011"; }), collides);
  EXPECT_THAT(Forged(text, [](Certificate& c) { c.margin = "0.011"; }), collides);
  EXPECT_THAT(Forged(text, [](Certificate& c) { c.path.pop_back(); }), HasSubstr("at the goal"));
  EXPECT_THAT(Forged(text, [](Certificate& c) { c.start[0] = "-0.8"; }), HasSubstr("at the start"));
  EXPECT_THAT(Forged(text, [](Certificate& c) { c.path[1][1] = "2"; }), HasSubstr("limits"));
}

TEST(RobotCheck, AForgedBarrierIsCaught) {
  const std::string text = Saved(Puck("0.11"), Doorway(), ThroughTheDoor());
  EXPECT_THAT(Forged(text, [](Certificate& c) { c.model = Puck("0.099"); }), HasSubstr("collides"));
  EXPECT_THAT(Forged(text, [](Certificate& c) { c.goal = c.start; }), HasSubstr("own side"));
  EXPECT_THAT(Forged(text, [](Certificate& c) { c.world.exempt = {{"north", "puck"}}; }),
              HasSubstr("exempt"));
  EXPECT_THAT(Forged(text, [](Certificate& c) { c.barrier->boxes.pop_back(); }), HasSubstr("tree"));
  EXPECT_THAT(Forged(text,
                     [](Certificate& c) {
                       for (BoxNode& box : c.barrier->boxes) {
                         if (box.verdict == Verdict::kBlocked && box.second == 1) box = {};
                       }
                     }),
              HasSubstr("no hole"));
}

TEST(RobotCheck, AHoleWhereAJointWrapsIsCaught) {
  const World world = {{{"post", {Sphere("0.1", {"1", "0", "0"})}}}};
  RobotModel pointer = Pointer(JointKind::kRevolute);
  pointer.joints[0].lower = "-3.14159";
  pointer.joints[0].upper = "3.14159";
  EXPECT_THAT(Forged(Saved(pointer, world, {{{"turn", "-1"}}, {{"turn", "1"}}}),
                     [](Certificate& c) { c.model.joints[0].kind = JointKind::kContinuous; }),
              HasSubstr("no hole"));
}

TEST(RobotCheck, CertificatesOfVersionOneStillHold) {
  EXPECT_EQ(VerifyCertificate(Fixture("version_1_path.certificate")).connectivity,
            Connectivity::kConnected);
  const std::string text = Fixture("version_1_barrier.certificate");
  EXPECT_TRUE(VerifyCertificate(text).only_for_hulls);
  EXPECT_THAT(Forged(text, [](Certificate& c) { c.world.objects[0].shapes[0].scale[2] = "0.01"; }),
              HasSubstr("collides"));
  for (std::size_t size = 0; size + 1 < text.size(); size += 37) {
    EXPECT_THROW(ReadCertificate(text.substr(0, size)), Error);
  }
}

TEST(RobotCheck, ThePlannersRoundingIsFarBelowItsSlack) {
  const WorkingPrecision precision(128);
  for (const std::uint64_t seed : roadmap::testing::Trials(20)) {
    Random random(seed);
    const RobotModel model = AnyRobot(random, 12);
    const Certificate task = {model, AnyWorld(random, 2), "0", Robot(model).joints(), {}, {}, {}};
    const Rig rig = RigOf(model, task.world);
    const State state = AnyState(random, rig);
    const check::EnclosedRobot exact(task);
    Box balls;
    for (const double value : state) balls.push_back(check::Exactly(value));
    const auto stance = exact.Stance(balls, exact.carriers.size() - 1);
    for (std::size_t i = 0; i < rig.solids.size(); ++i) {
      const Solid& solid = rig.solids[i];
      const Vec rounded = (rig.Place(state)[solid.body] * solid.pose).Outer(Vec{0.1, 0.2, 0.3});
      const check::Arrow miss = stance[exact.parts[i].carrier]
                                    .After(exact.parts[i].pose)
                                    .Map(check::Arrow::Of({0.1, 0.2, 0.3})) -
                                check::Arrow::Of({rounded.x, rounded.y, rounded.z});
      EXPECT_LT(miss.Length().Upper().ToDouble(), rig.slack / 1000) << seed;
    }
  }
}

}  // namespace
}  // namespace roadmap::robots::testing
