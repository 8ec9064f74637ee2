#include "engine/robot/mechanism.h"

#include <algorithm>
#include <map>
#include <utility>

#include "engine/robot_task/numbers.h"

namespace roadmap::robots {
namespace {

/// 1024 roundings for each step of a chain; docs/robot-proofs.md counts far fewer.
constexpr double kSlackPerStep = 0x1p-43;
constexpr double kLargestSlack = 1e-5;
constexpr double kShortestAxis = 1e-100;

Vec ReadTriple(const Triple& text, std::string_view role, const std::string& owner) {
  return {ReadNumber(text[0], role, owner), ReadNumber(text[1], role, owner),
          ReadNumber(text[2], role, owner)};
}

Placement ReadPose(const Pose& pose, const std::string& owner, double& largest_angle) {
  const Vec position = ReadTriple(pose.position, "the position", owner);
  if (pose.quaternion) {
    const auto& text = *pose.quaternion;
    const Vec v = ReadTriple({text[0], text[1], text[2]}, "the orientation", owner);
    const double w = ReadNumber(text[3], "the orientation", owner);
    const double square = Dot(v, v) + w * w;
    if (square < kShortestAxis) {
      throw BadRobot("the quaternion of " + owner + " is zero; write [0, 0, 0, 1] for no turn");
    }
    const auto turned = [&](const Vec& e) {
      return e + (Cross(v, e) * w + Cross(v, Cross(v, e))) * (2 / square);
    };
    return {turned(kUnmoved.x), turned(kUnmoved.y), turned(kUnmoved.z), position};
  }
  const Vec rpy = ReadTriple(pose.rpy, "an angle", owner);
  largest_angle = std::max({largest_angle, std::fabs(rpy.x), std::fabs(rpy.y), std::fabs(rpy.z)});
  Placement frame = kUnmoved;
  for (const double angle : {rpy.z, rpy.y, rpy.x}) {
    MoveOnAxis(frame, false, angle);
    frame = {frame.z, frame.x, frame.y, position};  // The next axis takes the place of z.
  }
  return frame;
}

Solid ReadShape(const Shape& shape, const std::string& owner, double& largest_angle) {
  const auto size = [&](const std::string& text, const std::string& role) {
    const double value = ReadNumber(text, role, owner);
    if (value < 0) throw BadRobot(role + " of " + owner + " is " + text + "; make it positive");
    return value;
  };
  Solid solid;
  if (shape.kind == ShapeKind::kHull) {
    if (shape.vertices.empty()) throw BadRobot("a mesh of " + owner + " is empty; remove it");
    const Vec scale = ReadTriple(shape.scale, "the scale", owner);
    std::vector<Vec> vertices;
    for (const Triple& text : shape.vertices) {
      const Vec vertex = ReadTriple(text, "a vertex", owner);
      vertices.push_back({vertex.x * scale.x, vertex.y * scale.y, vertex.z * scale.z});
    }
    solid = HullOf(std::move(vertices));
  } else if (shape.kind == ShapeKind::kBox) {
    for (std::size_t i = 0; i < 3; ++i) {
      solid.half.*kCoordinates[i] = size(shape.size[i], "a box's size") / 2;
    }
  } else {
    (shape.kind == ShapeKind::kCylinder ? solid.disc : solid.round) =
        size(shape.radius, "a radius");
    if (shape.kind != ShapeKind::kSphere) solid.half.z = size(shape.length, "a length") / 2;
  }
  solid.pose = ReadPose(shape.pose, owner, largest_angle);
  return solid;
}

double SizeOf(const Solid& solid) {
  return Norm(solid.pose.origin) + Norm(solid.middle) + solid.Radius();
}

}  // namespace

NamePair NamedRig::Names(std::size_t solid, std::size_t other) const {
  const auto [first, second] = std::minmax(rig.solids[solid].owner, rig.solids[other].owner);
  return {owners[first], owners[second]};
}

Mechanism::Mechanism(RobotModel model)
    : model_(std::move(model)),
      tree_(model_),
      hinges_(model_.joints.size()),
      rigid_with_(model_.links.size(), tree_.root) {
  for (const std::size_t index : tree_.order) {
    ReadJoint(index);
    const Joint& joint = model_.joints[index];
    if (IsDriven(joint)) driven_.push_back(joint.name);
    const std::size_t child = tree_.child[index];
    rigid_with_[child] = joint.kind == JointKind::kFixed ? rigid_with_[tree_.parent[index]] : child;
  }
  for (std::size_t link = 0; link < model_.links.size(); ++link) {
    for (const Shape& shape : model_.links[link].shapes) {
      solids_.push_back(ReadShape(shape, model_.links[link].name, largest_angle_));
      solids_.back().owner = link;
    }
    std::vector<std::uint8_t>& row = checked_.emplace_back();
    for (const std::size_t other : rigid_with_) row.push_back(other != rigid_with_[link] ? 1 : 0);
  }
  for (const std::size_t index : tree_.order) {
    checked_[tree_.parent[index]][tree_.child[index]] = 0;
    checked_[tree_.child[index]][tree_.parent[index]] = 0;
  }
}

void Mechanism::ReadJoint(std::size_t index) {
  const Joint& joint = model_.joints[index];
  Hinge& hinge = hinges_[index];
  hinge.origin = ReadPose(joint.origin, joint.name, largest_angle_);
  hinge.source = index;
  if (joint.kind == JointKind::kFixed) return;
  const Vec axis = ReadTriple(joint.axis, "the axis", joint.name);
  if (Dot(axis, axis) < kShortestAxis) {
    throw BadRobot("the axis of " + joint.name + " is zero; give it a direction, such as 0 0 1");
  }
  const Vec z = axis * (1 / Norm(axis));
  const Vec across = Cross(z, std::fabs(z.x) < 0.7 ? kUnmoved.x : kUnmoved.y);
  const Vec y = across * (1 / Norm(across));
  hinge.basis = {Cross(y, z), y, z, {}};
  for (; tree_.leader[hinge.source]; hinge.source = *tree_.leader[hinge.source], ++hinge.mimics) {
    const Joint& follower = model_.joints[hinge.source];
    const double term =
        hinge.multiplier * ReadNumber(follower.mimic->offset, "the offset", follower.name);
    hinge.offset += term;
    hinge.offset_size += std::fabs(term);
    hinge.multiplier *= ReadNumber(follower.mimic->multiplier, "the multiplier", follower.name);
  }
  if (joint.mimic) return;
  hinge.range = {-kHalfTurn, kHalfTurn, true};
  if (joint.kind == JointKind::kContinuous) return;
  hinge.range = {ReadNumber(joint.lower, "the lower limit", joint.name),
                 ReadNumber(joint.upper, "the upper limit", joint.name)};
  if (IsBelow(joint.upper, joint.lower)) {
    throw BadRobot("the lower limit of " + joint.name + " is above its upper; swap them");
  }
}

/// A rig in the making.
struct Mechanism::Assembly {
  /// Where a link lies in its body, and what the chain to it adds up to.
  struct Seat {
    std::size_t body = 0;
    Placement pose = kUnmoved;
    double steps = 0;
    double length = 0;
  };

  Rig& rig;
  std::vector<Seat> seats;
  double largest_angle = 0;
  double steps = 0;
  double length = 0;

  void Add(Solid solid, const Seat& seat, std::size_t owner) {
    steps = std::max(steps, seat.steps);
    length = std::max(length, seat.length + SizeOf(solid));
    solid.pose = seat.pose * solid.pose;
    solid.body = seat.body;
    solid.owner = owner;
    rig.solids.push_back(std::move(solid));
  }

  void Add(const Object& object, Seat seat, std::size_t owner) {
    const Placement pose = ReadPose(object.pose, object.name, largest_angle);
    seat.pose = seat.pose * pose;
    seat.length += Norm(pose.origin);
    for (const Shape& shape : object.shapes) {
      Add(ReadShape(shape, object.name, largest_angle), seat, owner);
    }
  }
};

void Mechanism::AddBodies(const Setting& setting, Assembly& assembly) const {
  Rig& rig = assembly.rig;
  std::vector<std::optional<std::size_t>> variables(hinges_.size());
  std::vector<double> values(hinges_.size());  // Where each stands, or how far it may go.
  for (const std::string& name : setting.moving) {
    const std::size_t index = tree_.JointNamed(name);
    variables[index] = rig.ranges.size();
    const Range& range = rig.ranges.emplace_back(hinges_[index].range);
    values[index] = std::max({-range.low, range.high, range.wraps ? setting.winding : 0});
  }
  for (const JointValue& held : setting.held) {
    values[tree_.JointNamed(held.joint)] = ReadNumber(held.value, "the value", held.joint);
  }
  for (const std::size_t index : tree_.order) {
    const Joint& joint = model_.joints[index];
    const Hinge& hinge = hinges_[index];
    const bool slides = joint.kind == JointKind::kPrismatic;
    const double travel = std::fabs(hinge.multiplier * values[hinge.source]) + hinge.offset_size;
    Assembly::Seat seat = assembly.seats[tree_.parent[index]];
    seat.pose = seat.pose * hinge.origin * hinge.basis;
    seat.steps += 1 + static_cast<double>(hinge.mimics);
    seat.length += Norm(hinge.origin.origin) + (slides ? travel : 0);
    if (!slides) assembly.largest_angle = std::max(assembly.largest_angle, travel);
    if (const std::optional<std::size_t> variable = variables[hinge.source]) {
      for (std::size_t at = index; rig.ranges[*variable].wraps && tree_.leader[at];) {
        if (slides || !ExactNumber(model_.joints[at].mimic->multiplier).IsInteger()) {
          throw Error(ErrorKind::kUnsupported, "NOT_PERIODIC",
                      joint.name + " does not come back after a whole turn of " +
                          setting.moving[*variable] + "; give that joint limits, or lock it");
        }
        at = *tree_.leader[at];
      }
      rig.bodies.push_back(
          {seat.body, seat.pose, slides, *variable, hinge.multiplier, hinge.offset});
      seat.body = rig.bodies.size() - 1;
      seat.pose = kUnmoved;
    } else if (joint.kind != JointKind::kFixed) {
      MoveOnAxis(seat.pose, slides, hinge.multiplier * values[hinge.source] + hinge.offset);
    }
    seat.pose = seat.pose * Inverse(hinge.basis);
    assembly.seats[tree_.child[index]] = seat;
  }
}

void Mechanism::ChoosePairs(const World& world, NamedRig& named) const {
  std::map<std::string_view, std::size_t> numbers;
  for (const std::string& name : named.owners) {
    if (!numbers.emplace(name, numbers.size()).second) {
      throw BadRobot("two links or objects are named '" + name + "'; rename the object");
    }
  }
  auto& checked = named.rig.checked;
  checked = checked_;
  checked.resize(checked_.size() + world.attached.size());
  for (std::vector<std::uint8_t>& row : checked) row.resize(named.owners.size(), 1);
  const auto exempt = [&](std::string_view a, std::string_view b) {
    const auto first = numbers.find(a);
    const auto second = numbers.find(b);
    if (first == numbers.end() || second == numbers.end()) return;
    const auto [row, column] = std::minmax(first->second, second->second);
    if (row < checked.size()) checked[row][column] = 0;
  };
  std::vector<std::size_t> rigid_with = rigid_with_;
  for (const AttachedObject& attached : world.attached) {
    rigid_with.push_back(rigid_with_[tree_.LinkNamed(attached.link)]);
    for (std::size_t other = 0; other < rigid_with.size(); ++other) {
      if (rigid_with[other] == rigid_with.back()) checked[other][rigid_with.size() - 1] = 0;
    }
    for (const std::string& link : attached.touch_links) exempt(attached.object.name, link);
  }
  for (const NamePair& pair : model_.exempt) exempt(pair.first, pair.second);
  for (const NamePair& pair : world.exempt) exempt(pair.first, pair.second);
}

NamedRig Mechanism::Assemble(const World& world, const Setting& setting) const {
  NamedRig named;
  Rig& rig = named.rig;
  rig.margin = ReadNumber(setting.margin, "the margin", "the request");
  if (rig.margin < 0) throw BadRobot("the margin is " + setting.margin + "; make it 0 or more");
  Assembly assembly = {rig, std::vector<Assembly::Seat>(model_.links.size()), largest_angle_};
  Assembly::Seat& base = assembly.seats[tree_.root];
  base.pose = ReadPose(world.base, "the robot's base", assembly.largest_angle);
  base.length = Norm(base.pose.origin);
  AddBodies(setting, assembly);
  for (const Link& link : model_.links) named.owners.push_back(link.name);
  for (const Solid& solid : solids_) assembly.Add(solid, assembly.seats[solid.owner], solid.owner);
  for (const AttachedObject& held : world.attached) {
    assembly.Add(held.object, assembly.seats[tree_.LinkNamed(held.link)], named.owners.size());
    named.owners.push_back(held.object.name);
  }
  for (const Object& object : world.objects) {
    assembly.Add(object, {}, named.owners.size());
    named.owners.push_back(object.name);
  }
  ChoosePairs(world, named);
  rig.slack = kSlackPerStep * (assembly.steps + 8) * (assembly.largest_angle + 4) *
              (assembly.length + rig.margin + 1);
  if (!(rig.slack < kLargestSlack)) {
    throw Error(ErrorKind::kUnsupported, "TOO_LARGE",
                "with lengths of " + NumberText(assembly.length, 3) + " m and angles of " +
                    NumberText(assembly.largest_angle, 3) + " rad, rounding hides small gaps; " +
                    "narrow the joints' limits, or move the world nearer to the origin");
  }
  return named;
}

}  // namespace roadmap::robots
