#include "server/compute/robot_values.h"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

namespace roadmap::server {
namespace {

template <class Item>
using Repeated = google::protobuf::RepeatedPtrField<Item>;

Error BadRobotField(const std::string& owner, const std::string& fault) {
  return {ErrorKind::kBadInput, "BAD_ROBOT", owner + ": " + fault};
}

/// An empty list leaves the default.
template <std::size_t kCount>
void TakeNumbers(const Repeated<std::string>& given, std::array<std::string, kCount>& numbers,
                 const std::string& owner, const std::string& field) {
  if (given.empty()) return;
  if (given.size() != kCount)
    throw BadRobotField(owner, "give " + std::to_string(kCount) + " numbers in " + field);
  std::ranges::copy(given, numbers.begin());
}

robots::Pose PoseOf(const v1::Pose& message, const std::string& owner) {
  robots::Pose pose;
  TakeNumbers(message.position(), pose.position, owner, "position");
  TakeNumbers(message.rpy(), pose.rpy, owner, "rpy");
  if (message.quaternion().empty()) return pose;
  if (!message.rpy().empty()) throw BadRobotField(owner, "give rpy or a quaternion, not both");
  TakeNumbers(message.quaternion(), pose.quaternion.emplace(), owner, "quaternion");
  return pose;
}

/// `kinds` go by the enum's numbers from 1.
template <class Kind>
Kind KindAmong(int given, std::initializer_list<Kind> kinds, const std::string& owner) {
  if (given >= 1 && given <= std::ssize(kinds)) return std::data(kinds)[given - 1];
  throw BadRobotField(owner, "a kind is missing or unknown to this server; set it");
}

std::vector<robots::Shape> ShapesOf(const Repeated<v1::Shape>& messages, const std::string& owner) {
  using enum robots::ShapeKind;
  std::vector<robots::Shape> shapes;
  for (const v1::Shape& message : messages) {
    robots::Shape& shape = shapes.emplace_back();
    shape.kind = KindAmong(message.kind(), {kSphere, kBox, kCylinder, kCapsule, kHull}, owner);
    shape.pose = PoseOf(message.pose(), owner);
    shape.radius = message.radius();
    shape.length = message.length();
    TakeNumbers(message.size(), shape.size, owner, "size");
    TakeNumbers(message.scale(), shape.scale, owner, "scale");
    const Repeated<std::string>& flat = message.vertices();
    if (flat.size() % 3 != 0) throw BadRobotField(owner, "give 3 numbers for each of the vertices");
    for (int i = 0; i < flat.size(); i += 3)
      shape.vertices.push_back({flat[i], flat[i + 1], flat[i + 2]});
  }
  return shapes;
}

robots::Joint JointOf(const v1::Joint& message) {
  using enum robots::JointKind;
  const std::string owner = "joint " + message.name();
  robots::Joint joint{
      .name = message.name(),
      .kind = KindAmong(message.kind(), {kFixed, kRevolute, kContinuous, kPrismatic}, owner),
      .parent = message.parent(),
      .child = message.child(),
      .origin = PoseOf(message.origin(), owner),
      .lower = message.lower(),
      .upper = message.upper()};
  TakeNumbers(message.axis(), joint.axis, owner, "axis");
  if (!message.has_mimic()) return joint;
  joint.mimic = robots::Mimic{message.mimic().joint()};
  if (!message.mimic().multiplier().empty()) joint.mimic->multiplier = message.mimic().multiplier();
  if (!message.mimic().offset().empty()) joint.mimic->offset = message.mimic().offset();
  return joint;
}

robots::Object ObjectOf(const v1::WorldObject& message) {
  const std::string owner = "object " + message.name();
  return {message.name(), ShapesOf(message.shapes(), owner), PoseOf(message.pose(), owner)};
}

std::vector<robots::NamePair> PairsOf(const Repeated<v1::NamePair>& messages) {
  std::vector<robots::NamePair> pairs;
  for (const v1::NamePair& pair : messages) pairs.push_back({pair.first(), pair.second()});
  return pairs;
}

std::vector<robots::JointValue> JointValuesOf(const Repeated<v1::JointValue>& messages) {
  std::vector<robots::JointValue> values;
  for (const v1::JointValue& one : messages) values.push_back({one.joint(), one.value()});
  return values;
}

std::vector<std::string> TextsOf(const Repeated<std::string>& texts) {
  return {texts.begin(), texts.end()};
}

std::string MarginOf(const v1::RobotTask& task) {
  return task.margin().empty() ? "0" : task.margin();
}

void SetPair(v1::NamePair* message, const robots::NamePair& pair) {
  message->set_first(pair.first);
  message->set_second(pair.second);
}

void SetState(v1::Point* point, const Coordinates& state) {
  point->mutable_coordinates()->Assign(state.begin(), state.end());
}

/// Fills in what all three results have.
template <class Result, class RobotAnswer>
Result& Opened(v1::Answer& message, Result* result, const RobotAnswer& answer) {
  message.mutable_warnings()->Assign(answer.warnings.begin(), answer.warnings.end());
  result->mutable_variables()->Assign(answer.variables.begin(), answer.variables.end());
  result->set_certainty(answer.certainty == Certainty::kProved ? v1::CERTAINTY_PROVED
                                                               : v1::CERTAINTY_MONTE_CARLO);
  result->set_only_for_hulls(answer.only_for_hulls);
  return *result;
}

}  // namespace

robots::RobotModel ModelOf(const v1::RobotModel& message) {
  robots::RobotModel model{.name = message.name(), .exempt = PairsOf(message.exempt())};
  for (const v1::Link& link : message.links())
    model.links.push_back({link.name(), ShapesOf(link.shapes(), "link " + link.name())});
  for (const v1::Joint& joint : message.joints()) model.joints.push_back(JointOf(joint));
  return model;
}

robots::World WorldOf(const v1::World& message) {
  robots::World world{.exempt = PairsOf(message.exempt()), .base = PoseOf(message.base(), "base")};
  for (const v1::WorldObject& object : message.objects()) world.objects.push_back(ObjectOf(object));
  for (const v1::AttachedObject& held : message.attached())
    world.attached.push_back({ObjectOf(held.object()), held.link(), TextsOf(held.touch_links())});
  return world;
}

robots::Request RequestOf(const v1::RobotTask& task) {
  const v1::MotionRequest& request = task.request();
  return {JointValuesOf(request.start()), JointValuesOf(request.goal()), TextsOf(request.moving()),
          JointValuesOf(task.locked()), MarginOf(task)};
}

robots::Motion MotionOf(const v1::RobotTask& task) {
  robots::Motion motion{
      TextsOf(task.motion().joints()), {}, JointValuesOf(task.locked()), MarginOf(task)};
  for (const v1::Waypoint& point : task.motion().points())
    motion.points.push_back(TextsOf(point.positions()));
  return motion;
}

v1::Answer MessageOf(const robots::PlanAnswer& answer, std::uint64_t seed) {
  v1::Answer message;
  v1::PlanResult& result = Opened(message, message.mutable_plan(), answer);
  result.set_seed(seed);
  result.set_connected(answer.connectivity == Connectivity::kConnected);
  for (const Coordinates& state : answer.path) SetState(result.add_path(), state);
  result.set_length(answer.length);
  result.set_clearance(answer.clearance);
  for (const robots::NamePair& pair : answer.blockers) SetPair(result.add_blockers(), pair);
  for (const robots::JointValue& held : answer.held) {
    v1::JointValue& value = *result.add_held();
    value.set_joint(held.joint);
    value.set_value(held.value);
  }
  return message;
}

v1::Answer MessageOf(const robots::MotionAnswer& answer, std::uint64_t seed) {
  v1::Answer message;
  v1::CheckResult& result = Opened(message, message.mutable_check(), answer);
  result.set_seed(seed);
  result.set_free(!answer.collision);
  result.set_length(answer.length);
  result.set_clearance(answer.clearance);
  if (!answer.collision) return message;
  v1::Collision& collision = *result.mutable_collision();
  collision.set_segment(answer.collision->segment);
  collision.set_fraction(answer.collision->fraction);
  SetState(collision.mutable_state(), answer.collision->state);
  SetPair(collision.mutable_pair(), answer.collision->pair);
  collision.set_depth(answer.collision->depth);
  return message;
}

v1::Answer MessageOf(const robots::CertificateAnswer& answer) {
  v1::Answer message;
  v1::CertificateResult& result = Opened(message, message.mutable_certificate(), answer);
  result.set_robot(answer.robot);
  result.set_connected(answer.connectivity == Connectivity::kConnected);
  SetState(result.mutable_start(), answer.start);
  SetState(result.mutable_goal(), answer.goal);
  result.set_segments(answer.segments);
  result.set_boxes(answer.boxes);
  for (const robots::NamePair& pair : answer.blockers) SetPair(result.add_blockers(), pair);
  return message;
}

}  // namespace roadmap::server
