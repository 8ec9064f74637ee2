#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/problems.h"
#include "tests/support/robot_models.h"

namespace roadmap::robots::testing {
namespace {

using roadmap::testing::ErrorOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// Plans, and has the checker agree.
PlanAnswer Verified(const RobotModel& model, const World& world, const Request& request,
                    Options options = {}) {
  options.save = true;
  PlanAnswer answer = Robot(model).Plan(world, request, options);
  const CertificateAnswer second = VerifyCertificate(answer.certificate);
  EXPECT_EQ(second.connectivity, answer.connectivity);
  EXPECT_EQ(second.blockers, answer.blockers);
  EXPECT_EQ(second.only_for_hulls, answer.only_for_hulls);
  return answer;
}

std::string Refusal(const RobotModel& model, const World& world, const Request& request) {
  const std::optional<Error> error = ErrorOf([&] { Robot(model).Plan(world, request); });
  return error ? error->reason() + ": " + error->what() : "";
}

Request Turning(const std::string& from, const std::string& to) {
  return {{{"turn", from}}, {{"turn", to}}};
}

World Plate() { return {{{"plate", {Block({"0.5", "0.0001", "1"}, {"1", "0", "0"})}}}}; }

TEST(RobotPlan, APuckPassesADoorOnlyIfItIsNarrower) {
  const PlanAnswer path = Verified(Puck("0.098"), Doorway(), ThroughTheDoor(), {.step = "0.1"});
  ASSERT_EQ(path.connectivity, Connectivity::kConnected);
  EXPECT_THAT(path.path.back(), ElementsAre("0.7", "0"));
  EXPECT_LE(std::stod(path.clearance), 0.002);
  EXPECT_LT(std::stod(path.length), 1.9);
  EXPECT_GE(path.path.size(), 18);

  const PlanAnswer none = Verified(Puck("0.102"), Doorway(), ThroughTheDoor());
  EXPECT_THAT(none.blockers, ElementsAre(NamePair{"puck", "south"}, NamePair{"puck", "north"}));
  Request wary = ThroughTheDoor();
  wary.margin = "0.004";
  EXPECT_EQ(Verified(Puck("0.098"), Doorway(), wary).blockers, none.blockers);
}

TEST(RobotPlan, OneSeedGivesOneAnswerOnAnyNumberOfThreads) {
  for (const char* radius : {"0.09995", "0.101"}) {
    EXPECT_EQ(Verified(Puck(radius), Doorway(), ThroughTheDoor()).certificate,
              Verified(Puck(radius), Doorway(), ThroughTheDoor(), {.threads = 3}).certificate);
  }
}

TEST(RobotPlan, AThinPlateIsNeverCrossed) {
  for (const std::uint64_t seed : roadmap::testing::Trials(3)) {
    Random random(seed);
    const Request request = Turning(AnyNumber(random, -1, -0.1), AnyNumber(random, 0.1, 1));
    const RobotModel needle = Pointer(JointKind::kRevolute, "0.00001");
    EXPECT_THAT(Verified(needle, Plate(), request, {.seed = seed}).blockers,
                ElementsAre(NamePair{"tip", "plate"}));
    const MotionAnswer straight = Robot(needle).Check(
        Plate(), {{"turn"}, {{request.start[0].value}, {request.goal[0].value}}});
    ASSERT_TRUE(straight.collision);
    EXPECT_NEAR(std::stod(straight.collision->state[0]), -0.00006, 1e-7);
  }
}

TEST(RobotPlan, AContinuousJointGoesTheOtherWayRound) {
  const RobotModel pointer = Pointer(JointKind::kContinuous);
  World world = Plate();
  const PlanAnswer round = Verified(pointer, world, Turning("12", "0.5"));
  ASSERT_EQ(round.connectivity, Connectivity::kConnected);
  EXPECT_NEAR(std::stod(round.path.back()[0]), 0.5 + 2 * kHalfTurn, 1e-12);
  world.objects.push_back({"post", {Sphere("0.1", {"-1", "0", "0"})}});
  EXPECT_EQ(Verified(pointer, world, Turning("12", "0.5")).blockers.size(), 2);
}

TEST(RobotPlan, NoPathSaysWhenItRestsOnAHull) {
  Shape rock = {.kind = ShapeKind::kHull, .pose = {{"1", "0", "0"}}, .scale = {"0.1", "0.2", "-1"}};
  rock.vertices = {{"1", "1", "1"}, {"1", "-1", "-1"}, {"-1", "1", "-1"}, {"-1", "-1", "1"}};
  const RobotModel pointer = Pointer(JointKind::kRevolute);
  EXPECT_TRUE(Verified(pointer, {{{"rock", {rock}}}}, Turning("-1", "1")).only_for_hulls);
  EXPECT_FALSE(Verified(pointer, Plate(), Turning("-1", "1")).only_for_hulls);
}

TEST(RobotPlan, AHeldBallThatCannotLeaveItsBoxBlocksALongArm) {
  RobotModel arm = Puck("0.01");
  for (int i = 0; i < 8; ++i) {
    const std::string name = "wrist" + std::to_string(i);
    arm.joints.push_back({name,
                          JointKind::kContinuous,
                          arm.links.back().name,
                          name,
                          {{"0", "0", "0.3"}, {"1", "0", "0"}}});
    arm.links.push_back({name});
  }
  Request request = ThroughTheDoor();
  for (const Joint& joint : std::span(arm.joints).subspan(2)) {
    request.start.push_back({joint.name, "0"});
    request.goal.push_back({joint.name, "0"});
  }
  World world = {{{"wall", {Block({"0.1", "20", "20"}, {"0", "0", "0"})}}}};
  world.attached = {{{"ball", {Sphere("0.1", {"0", "0", "0"})}}, "wrist7"}};
  world.exempt = {{"wall", "puck"}};
  const PlanAnswer answer = Verified(arm, world, request);
  EXPECT_THAT(answer.blockers, ElementsAre(NamePair{"ball", "wall"}));
}

TEST(RobotPlan, TheCheckerAgreesOnRandomRobots) {
  std::size_t answered = 0;
  for (const std::uint64_t seed : roadmap::testing::Trials(30)) {
    Random random(seed);
    const RobotModel model = AnyRobot(random, 4);
    const World world = AnyWorld(random, 10);
    const Rig rig = RigOf(model, world);
    Request request;
    for (auto* end : {&request.start, &request.goal}) {
      for (const double value : AnyState(random, rig)) {
        end->push_back({Robot(model).joints()[end->size()], std::to_string(value)});
      }
    }
    // Shallow contacts of corners may stay undecided, so the turns are counted.
    const std::stop_source stop;
    Options options = {.stop = stop.get_token()};
    options.on_progress = [&, turns = 0](auto stage, auto, auto) mutable {
      if (stage.starts_with("searching") && ++turns > 3) stop.request_stop();
    };
    const auto error = ErrorOf([&] { Verified(model, world, request, options); });
    answered += error ? 0 : 1;
    EXPECT_TRUE(!error || error->reason() == "END_IN_COLLISION" || error->reason() == "CANCELLED")
        << seed << ": " << error->what();
  }
  EXPECT_GT(answered, 5);
}

TEST(RobotPlan, AnUndecidedTaskIsNeverCalledImpossible) {
  const auto error = ErrorOf(
      [] { Robot(Puck("0.1")).Plan(Doorway(), ThroughTheDoor(), {.timeout_seconds = 0.1}); });
  ASSERT_TRUE(error);
  EXPECT_EQ(error->kind(), ErrorKind::kTimeout);
}

TEST(RobotPlan, BadEndsAreNamed) {
  RobotModel pointer = Pointer(JointKind::kRevolute);
  EXPECT_THAT(Refusal(pointer, Plate(), Turning("1", "0")),
              HasSubstr("the goal is in collision: tip and plate overlap by 0.1 m; move that end"));
  EXPECT_THAT(Refusal(pointer, {}, Turning("3.00000000000000000001", "0")),
              HasSubstr("PAST_LIMIT: the start puts turn at"));
  EXPECT_EQ(Refusal(pointer, {}, Turning("3", "-3")), "");
  EXPECT_THAT(Refusal(pointer, {}, {{}, {{"turn", "1"}}}), HasSubstr("MISSING_JOINT"));
  EXPECT_THAT(Refusal(pointer, {}, {{{"knee", "1"}}}), HasSubstr("no joint 'knee'"));

  pointer.links[0].shapes = {Block({"3", "3", "0.1"}, {"0", "0", "0"})};
  pointer.links.push_back({"tool", pointer.links[1].shapes});
  pointer.joints.push_back({"bolt", JointKind::kFixed, "tip", "tool"});
  EXPECT_THAT(Refusal(pointer, {}, Turning("0", "1")),
              HasSubstr("every state that was tried, so write --allow base:tool"));
  EXPECT_EQ(Refusal(pointer, {.exempt = {{"tool", "base"}}}, Turning("0", "1")), "");
  pointer.joints.push_back({"loop", JointKind::kFixed, "tool", "base"});
  EXPECT_THAT(Refusal(pointer, {}, Turning("0", "1")), HasSubstr("must be a tree"));
}

TEST(RobotPlan, ALockedJointStaysWhereItIsPut) {
  Request request = ThroughTheDoor();
  request.locked = {{"y", "0.5"}};
  const PlanAnswer answer = Verified(Puck("0.05"), Doorway(), request);
  EXPECT_THAT(answer.path, ElementsAre(ElementsAre("-0.7"), ElementsAre("0.7")));
  EXPECT_THAT(answer.warnings, ElementsAre(HasSubstr("y is held at 0.5")));
}

TEST(RobotMotion, IsProvedOrRefutedOrCalledAGraze) {
  RobotModel cube = Puck("0");
  cube.links[2].shapes = {Block({"0.1", "0.1", "0.1"}, {"0", "0", "0"})};
  const auto along = [&](const std::string& y) {
    return Robot(cube).Check(Doorway(), {{"y", "x"}, {{"0", "-1"}, {y, "-1"}, {y, "1"}}},
                             {.save = true});
  };
  EXPECT_NEAR(std::stod(along("0.46").clearance), 0.009, 0.001);
  EXPECT_EQ(VerifyCertificate(along("0.46").certificate).segments, 2);
  const Collision collision = along("0.4499").collision.value();
  EXPECT_EQ(collision.segment, 1);
  EXPECT_EQ(collision.pair, (NamePair{"puck", "south"}));
  EXPECT_NEAR(std::stod(collision.fraction), 0.45, 1e-6);
  EXPECT_EQ(ErrorOf([&] { along("0.45"); }).value().reason(), "GRAZING");
}

}  // namespace
}  // namespace roadmap::robots::testing
