#include "client/robot_files/urdf.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "client/robot_files/xml.h"

namespace roadmap::client {
namespace {

void ReadOrigin(const Xml& owner, v1::Pose* pose) {
  const Xml origin = owner.Child("origin");
  origin.AllowOnly("xyz rpy quat_xyzw");
  if (origin.Has("xyz")) AddAll(pose->mutable_position(), origin.Numbers("xyz", 3));
  if (origin.Has("rpy")) AddAll(pose->mutable_rpy(), origin.Numbers("rpy", 3));
  if (origin.Has("quat_xyzw")) AddAll(pose->mutable_quaternion(), origin.Numbers("quat_xyzw", 4));
}

/// Other programs add tags of their own. One without a prefix may be a slip that moves a shape.
void WarnOfOtherTags(const Xml& element, const std::string& known, Warnings& warnings) {
  for (const Xml& child : element.Children()) {
    const std::string tag = child.tag();
    if (std::ranges::count(Words(known), tag) == 0 && tag.find(':') == std::string::npos) {
      warnings.push_back(child.place().With("<" + tag + "> means nothing in <" + element.tag() +
                                            ">, and is not read"));
    }
  }
}

void ReadCollision(const Xml& collision, const Packages& packages, v1::Shape& shape) {
  ReadOrigin(collision, shape.mutable_pose());
  const Xml geometry = collision.RequiredChild("geometry");
  const std::vector<Xml> solids = geometry.Children();
  if (solids.size() != 1) geometry.Refuse("<geometry> takes one shape; give each its <collision>");
  const Xml& solid = solids[0];
  const std::string tag = solid.tag();
  if (tag == "sphere") {
    shape.set_kind(v1::SHAPE_KIND_SPHERE);
    shape.set_radius(solid.Number("radius"));
  } else if (tag == "box") {
    shape.set_kind(v1::SHAPE_KIND_BOX);
    AddAll(shape.mutable_size(), solid.Numbers("size", 3));
  } else if (tag == "cylinder" || tag == "capsule" || tag == "drake:capsule") {
    shape.set_kind(tag == "cylinder" ? v1::SHAPE_KIND_CYLINDER : v1::SHAPE_KIND_CAPSULE);
    shape.set_radius(solid.Number("radius"));
    shape.set_length(solid.Number("length"));
  } else if (tag == "mesh") {
    solid.AllowOnly("filename scale");
    shape.set_kind(v1::SHAPE_KIND_HULL);
    if (solid.Has("scale")) AddAll(shape.mutable_scale(), solid.Numbers("scale", 3));
    AddAll(shape.mutable_vertices(), ReadMesh(solid.Text("filename"), solid.place(), packages));
  } else {
    solid.Refuse("<" + tag + "> is no known shape; use sphere, box, cylinder, capsule or mesh");
  }
}

v1::Link ReadLink(const Xml& element, const Packages& packages, Warnings& warnings) {
  v1::Link link;
  link.set_name(element.Text("name"));
  for (const Xml& child : element.Children()) {
    const std::string tag = child.tag();
    if (tag == "collision") {
      ReadCollision(child, packages, *link.add_shapes());
      WarnOfOtherTags(child, "origin geometry material contact surface", warnings);
    } else if (tag != "visual" && tag != "self_collision_checking" && tag != "collision_checking" &&
               !child.Children("geometry").empty()) {
      child.Refuse("the shape in <" + tag + "> would be lost; write <collision> or <visual>");
    }
  }
  return link;
}

v1::Joint ReadJoint(const Xml& element, Warnings& warnings) {
  const std::map<std::string, v1::JointKind> kinds = {{"fixed", v1::JOINT_KIND_FIXED},
                                                      {"revolute", v1::JOINT_KIND_REVOLUTE},
                                                      {"continuous", v1::JOINT_KIND_CONTINUOUS},
                                                      {"prismatic", v1::JOINT_KIND_PRISMATIC}};
  v1::Joint joint;
  joint.set_name(element.Text("name"));
  const auto kind = kinds.find(element.Text("type"));
  if (kind == kinds.end()) {
    element.Refuse("joint " + joint.name() + " is of type " + Quoted(element.Text("type")) +
                   "; write it as a chain of fixed, revolute, continuous or prismatic joints");
  }
  joint.set_kind(kind->second);
  joint.set_parent(element.RequiredChild("parent").Text("link"));
  joint.set_child(element.RequiredChild("child").Text("link"));
  ReadOrigin(element, joint.mutable_origin());
  WarnOfOtherTags(element,
                  "parent child origin axis limit mimic dynamics calibration safety_controller",
                  warnings);
  if (joint.kind() == v1::JOINT_KIND_FIXED) return joint;

  if (const Xml axis = element.Child("axis")) AddAll(joint.mutable_axis(), axis.Numbers("xyz", 3));
  if (const Xml mimic = element.Child("mimic")) {
    mimic.AllowOnly("joint multiplier offset");
    joint.mutable_mimic()->set_joint(mimic.Text("joint"));
    joint.mutable_mimic()->set_multiplier(mimic.Number("multiplier", "1"));
    joint.mutable_mimic()->set_offset(mimic.Number("offset", "0"));
  }
  const Xml limit = element.Child("limit");
  if (limit.Has("velocity")) joint.set_velocity(limit.Number("velocity"));
  if (joint.kind() == v1::JOINT_KIND_CONTINUOUS) return joint;
  if (!joint.has_mimic() && !limit.Has("lower") && !limit.Has("upper")) {
    element.Refuse(
        "joint " + joint.name() +
        " has no range; add <limit lower=\"...\" upper=\"...\"/>, or make it continuous");
  }
  limit.AllowOnly("lower upper effort velocity acceleration deceleration jerk");
  joint.set_lower(limit.Number("lower", "0"));
  joint.set_upper(limit.Number("upper", "0"));
  return joint;
}

/// Puts the root first and the joints in order, and refuses what is no tree.
void ArrangeAsTree(v1::RobotModel& robot, const std::vector<v1::Joint>& joints, const Xml& root) {
  std::multimap<std::string, const v1::Joint*> below;
  std::set<std::string> children;
  for (const v1::Joint& joint : joints) {
    below.emplace(joint.parent(), &joint);
    if (!children.insert(joint.child()).second)
      root.Refuse("link " + joint.child() + " is the child of two joints; open the loop");
  }
  std::vector<std::string> roots;
  for (int i = 0; i < robot.links_size(); ++i) {
    if (children.contains(robot.links(i).name())) continue;
    roots.push_back(robot.links(i).name());
    if (roots.size() == 1) robot.mutable_links()->SwapElements(0, i);
  }
  if (roots.size() != 1) {
    root.Refuse("exactly one link must be no joint's child, and these are: " + Listed(roots) +
                "; join the links into one tree");
  }
  std::vector<const v1::Joint*> waiting;
  for (std::string link = roots[0];; link = robot.joints().rbegin()->child()) {
    for (auto [first, last] = below.equal_range(link); last != first;)
      waiting.push_back((--last)->second);
    if (waiting.empty()) break;
    *robot.add_joints() = *waiting.back();
    waiting.pop_back();
  }
  if (robot.joints_size() != std::ssize(joints))
    root.Refuse("some joints form a loop apart from " + roots[0] +
                "; join the links into one tree");
}

}  // namespace

v1::RobotModel ReadUrdf(const std::string& path, const Packages& packages, Warnings& warnings) {
  const Xml root = Xml::ReadRobot(path);
  v1::RobotModel robot;
  robot.set_name(root.Text("name", ""));
  std::set<std::string> link_names;
  for (const Xml& element : root.Children("link")) {
    const v1::Link& link = *robot.add_links() = ReadLink(element, packages, warnings);
    if (!link_names.insert(link.name()).second)
      element.Refuse("a second link is named " + link.name() + "; rename it");
  }
  if (link_names.empty()) root.Refuse("the robot has no <link>; give its URDF, and not its SRDF");
  for (const Xml& stray : root.Children("collision"))
    stray.Refuse("this <collision> is in no <link>; move it into one");
  std::set<std::string> joint_names;
  std::vector<v1::Joint> joints;
  for (const Xml& element : root.Children("joint")) {
    const v1::Joint& joint = joints.emplace_back(ReadJoint(element, warnings));
    if (!joint_names.insert(joint.name()).second)
      element.Refuse("a second joint is named " + joint.name() + "; rename it");
    for (const std::string& link : {joint.parent(), joint.child()}) {
      if (!link_names.contains(link))
        element.Refuse("joint " + joint.name() + " names the link " + link + "; add that link");
    }
  }
  ArrangeAsTree(robot, joints, root);
  if (std::ranges::all_of(robot.links(), [](const v1::Link& one) { return one.shapes().empty(); }))
    warnings.push_back(Place{path}.With("no link has a <collision>, so no link can collide"));
  return robot;
}

const v1::Joint* JointNamed(const v1::RobotModel& robot, const std::string& name) {
  const auto found = std::ranges::find(robot.joints(), name, &v1::Joint::name);
  return found == robot.joints().end() ? nullptr : &*found;
}

const v1::Joint* JointAbove(const v1::RobotModel& robot, const std::string& link) {
  const auto found = std::ranges::find(robot.joints(), link, &v1::Joint::child);
  return found == robot.joints().end() ? nullptr : &*found;
}

bool HasLink(const v1::RobotModel& robot, const std::string& name) {
  return std::ranges::count(robot.links(), name, &v1::Link::name) > 0;
}

std::vector<std::string> DrivenJoints(const v1::RobotModel& robot) {
  std::vector<std::string> names;
  for (const v1::Joint& joint : robot.joints()) {
    if (joint.kind() != v1::JOINT_KIND_FIXED && !joint.has_mimic()) names.push_back(joint.name());
  }
  return names;
}

void AddPair(google::protobuf::RepeatedPtrField<v1::NamePair>* pairs, const std::string& first,
             const std::string& second) {
  v1::NamePair& pair = *pairs->Add();
  pair.set_first(first);
  pair.set_second(second);
}

void AddAll(google::protobuf::RepeatedPtrField<std::string>* field,
            std::vector<std::string> texts) {
  for (std::string& text : texts) field->Add(std::move(text));
}

}  // namespace roadmap::client
