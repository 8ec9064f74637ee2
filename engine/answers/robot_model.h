// A robot, its world and a task, as plain values. They follow URDF and MoveIt's planning scenes.
//
// Lengths are in metres and angles in radians. Numbers are decimal text, such as "-1.5e-3", and
// mean exactly what they say: "1.57" is not π/2.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace roadmap::robots {

using Triple = std::array<std::string, 3>;

/// A turn, and then a shift by `position`.
struct Pose {
  Triple position = {"0", "0", "0"};
  /// Roll, pitch and yaw, for the turn Rz(yaw) Ry(pitch) Rx(roll).
  Triple rpy = {"0", "0", "0"};
  /// x, y, z, w, of any length but zero. It stands in place of `rpy`.
  std::optional<std::array<std::string, 4>> quaternion = std::nullopt;
};

enum class ShapeKind : std::uint8_t { kSphere, kBox, kCylinder, kCapsule, kHull };

/// A closed convex solid. All but hulls are centred, and cylinders and capsules lie along z.
struct Shape {
  ShapeKind kind = ShapeKind::kSphere;
  Pose pose = {};
  std::string radius = {};  ///< Of a sphere, a cylinder or a capsule.
  std::string length = {};  ///< Of a cylinder, or between the centres of a capsule's ends.
  Triple size = {};         ///< A box's full lengths.
  /// A hull is the convex hull of these, each coordinate times that of `scale`. It is taken to
  /// stand for a mesh that may be smaller.
  std::vector<Triple> vertices = {};
  Triple scale = {"1", "1", "1"};
};

struct Link {
  std::string name;
  std::vector<Shape> shapes = {};
};

enum class JointKind : std::uint8_t { kFixed, kRevolute, kContinuous, kPrismatic };

/// The joint's value is `multiplier` times that of `joint`, plus `offset`. Its own limits are not
/// read.
struct Mimic {
  std::string joint;
  std::string multiplier = "1";
  std::string offset = "0";
};

struct Joint {
  std::string name;
  JointKind kind = JointKind::kFixed;
  std::string parent = {};  ///< The name of a link.
  std::string child = {};
  Pose origin = {};               ///< Of the child in the parent's frame, at the value 0.
  Triple axis = {"1", "0", "0"};  ///< In the child's frame, of any length but zero.
  std::string lower = {};         ///< The limits of a revolute or prismatic joint.
  std::string upper = {};
  std::optional<Mimic> mimic = std::nullopt;
};

/// Two names, each of a link, an object or an attached object.
struct NamePair {
  std::string first;
  std::string second;

  auto operator<=>(const NamePair&) const = default;
};

/// A tree of links. Two links are not checked against each other if one is the other's parent, if
/// no moving joint lies between them, or if they are exempt here or in the world.
struct RobotModel {
  std::string name = {};
  std::vector<Link> links = {};
  std::vector<Joint> joints = {};
  std::vector<NamePair> exempt = {};  ///< Names that nothing bears are ignored.
};

struct Object {
  std::string name;
  std::vector<Shape> shapes = {};
  Pose pose = {};  ///< A shape lies at this pose times its own.
};

/// An object that moves with a link, in whose frame its pose is given.
struct AttachedObject {
  Object object;
  std::string link;
  std::vector<std::string> touch_links = {};  ///< Those that it may touch.
};

struct World {
  std::vector<Object> objects = {};
  std::vector<AttachedObject> attached = {};
  std::vector<NamePair> exempt = {};  ///< Names that nothing bears are ignored.
  Pose base = {};                     ///< Of the robot's root link.
};

struct JointValue {
  std::string joint;
  std::string value;
};

/// Values for fixed joints and for mimic joints are ignored, and unknown joints are refused.
struct Request {
  std::vector<JointValue> start = {};
  std::vector<JointValue> goal = {};
  /// The joints that may move, less the locked ones; if empty, those that `goal` names. Each needs
  /// a start and a goal. Fixed and mimic joints in the list are passed over.
  std::vector<std::string> moving = {};
  /// A joint that does not move stands at its value here, or else at its start, or else at the
  /// value nearest to 0 in its range, with a warning.
  std::vector<JointValue> locked = {};
  /// Shapes collide if they are at most this far apart.
  std::string margin = "0";
};

/// Straight segments in joint space, from any planner.
struct Motion {
  std::vector<std::string> joints = {};
  std::vector<std::vector<std::string>> points = {};  ///< Each has a value for each of `joints`.
  std::vector<JointValue> locked = {};                ///< For other joints, as in a `Request`.
  std::string margin = "0";
};

}  // namespace roadmap::robots
