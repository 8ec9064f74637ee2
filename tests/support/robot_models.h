// Robots and worlds for tests: small ones whose answers are plain, and random ones.
#pragma once

#include <string>
#include <vector>

#include "engine/api/robot.h"
#include "engine/robot/mechanism.h"
#include "engine/runtime/random.h"

namespace roadmap::robots::testing {

inline double Uniform(Random& random, double low, double high) {
  return low + (high - low) * static_cast<double>(random.Below(1'000'001)) / 1e6;
}
inline std::string AnyNumber(Random& random, double low, double high) {
  return std::to_string(Uniform(random, low, high));
}
inline Triple AnyTriple(Random& random, double low, double high) {
  return {AnyNumber(random, low, high), AnyNumber(random, low, high), AnyNumber(random, low, high)};
}

inline Pose AnyPose(Random& random, double reach) {
  Pose pose = {AnyTriple(random, -reach, reach), AnyTriple(random, -4, 4)};
  if (random.Below(2) == 0) pose.quaternion = {pose.rpy[0], pose.rpy[1], pose.rpy[2], "-1.5"};
  return pose;
}

inline constexpr std::size_t kShapeKinds = 5;

/// A hull is an octahedron, with two opposite vertices on each axis in turn.
inline Shape AnyShape(Random& random, std::size_t kind, double reach) {
  Shape shape = {static_cast<ShapeKind>(kind), AnyPose(random, reach), AnyNumber(random, 0.03, 0.1),
                 AnyNumber(random, 0.02, 0.3), AnyTriple(random, 0.02, 0.3)};
  for (std::size_t i = 0; i < 6 && shape.kind == ShapeKind::kHull; ++i) {
    shape.vertices.emplace_back(Triple{"0", "0", "0"})[i / 2] =
        (i % 2 == 0 ? "" : "-") + AnyNumber(random, 0.5, 1);
    shape.scale = shape.size;
  }
  return shape;
}

/// Joint i carries link i + 1. There are joints of every kind, and branches.
inline RobotModel AnyRobot(Random& random, std::size_t joints) {
  RobotModel model = {"random", {{"l0"}}};
  for (std::size_t i = 0; i < joints; ++i) {
    const std::size_t parent = random.Below(5) == 0 ? random.Below(i + 1) : i;
    const auto kind = static_cast<JointKind>(i == 0 ? 1 : random.Below(5) % 4);
    const double limit = kind == JointKind::kPrismatic ? 0.3 : 3;
    model.links.push_back({"l" + std::to_string(i + 1)});
    model.links.back().shapes = {AnyShape(random, random.Below(kShapeKinds), 0.1),
                                 AnyShape(random, 0, 0.1)};
    model.joints.push_back({"j" + std::to_string(i), kind, model.links[parent].name,
                            model.links.back().name, AnyPose(random, 0.5), AnyTriple(random, -1, 1),
                            AnyNumber(random, -limit, -limit / 2), AnyNumber(random, 0, limit)});
    if (i > 0 && random.Below(5) == 0) model.joints.back().mimic = {"j0", "-0.25", "0.1"};
  }
  return model;
}

inline World AnyWorld(Random& random, std::size_t objects) {
  World world = {.base = AnyPose(random, 0.1)};
  for (std::size_t i = 0; i < objects; ++i) {
    world.objects.push_back(
        {"o" + std::to_string(i), {AnyShape(random, i % kShapeKinds, 0.9)}, AnyPose(random, 0.1)});
  }
  return world;
}

inline Rig RigOf(const RobotModel& model, const World& world) {
  const Mechanism mechanism(model);
  return mechanism.Assemble(world, {mechanism.driven(), {}}).rig;
}

inline State AnyState(Random& random, const Rig& rig) {
  State state;
  for (const Range& range : rig.ranges) state.push_back(Uniform(random, range.low, range.high));
  return state;
}

inline Shape Sphere(const std::string& radius, const Triple& at) {
  return {ShapeKind::kSphere, {at}, radius};
}
inline Shape Block(const Triple& size, const Triple& at) {
  return {.kind = ShapeKind::kBox, .pose = {at}, .size = size};
}

/// A tip that turns about z, at the distance 1.
inline RobotModel Pointer(JointKind kind, const std::string& radius = "0.1") {
  return {"pointer",
          {{"base"}, {"tip", {Sphere(radius, {"1", "0", "0"})}}},
          {{"turn", kind, "base", "tip", {}, {"0", "0", "1"}, "-3", "3"}}};
}

/// A ball that slides in the square [-1, 1]².
inline RobotModel Puck(const std::string& radius) {
  return {"puck",
          {{"base"}, {"rail"}, {"puck", {Sphere(radius, {"0", "0", "0"})}}},
          {{"x", JointKind::kPrismatic, "base", "rail", {}, {"1", "0", "0"}, "-1", "1"},
           {"y", JointKind::kPrismatic, "rail", "puck", {}, {"0", "1", "0"}, "-1", "1"}}};
}

/// A wall along x = 0 with a door 0.2 wide at y = 0.5, and a stone that is in nobody's way.
inline World Doorway() {
  return {{{"south", {Block({"0.1", "2", "1"}, {"0", "-0.6", "0"})}},
           {"north", {Block({"0.1", "1", "1"}, {"0", "1.1", "0"})}},
           {"stone", {Sphere("0.1", {"0.3", "-0.7", "0"})}}}};
}
inline Request ThroughTheDoor() {
  return {{{"x", "-0.7"}, {"y", "0"}}, {{"x", "0.7"}, {"y", "0"}}};
}

}  // namespace roadmap::robots::testing
