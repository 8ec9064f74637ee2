#include "client/robot_files/srdf.h"

#include <algorithm>
#include <utility>

#include "client/robot_files/urdf.h"
#include "client/robot_files/xml.h"

namespace roadmap::client {
namespace {

void AddChain(const Xml& chain, const v1::RobotModel& robot, std::set<std::string>& joints) {
  const std::string base = chain.Text("base_link");
  for (std::string link = chain.Text("tip_link"); link != base;) {
    const v1::Joint* joint = JointAbove(robot, link);
    if (joint == nullptr) {
      chain.Refuse("no chain of the URDF leads from " + base + " out to " + chain.Text("tip_link") +
                   "; mend the names, or give this robot's own SRDF");
    }
    joints.insert(joint->name());
    link = joint->parent();
  }
}

/// A link stands for the joint above it. A group that is named again adds nothing.
std::set<std::string> JointsOfGroup(const Xml& group, const std::map<std::string, Xml>& groups,
                                    const v1::RobotModel& robot) {
  std::set<std::string> joints;
  std::set<std::string> seen = {group.Text("name")};
  for (std::vector<Xml> waiting = group.Children(); !waiting.empty();) {
    const Xml member = waiting.back();
    waiting.pop_back();
    const std::string tag = member.tag();
    if (tag == "chain") AddChain(member, robot, joints);
    if (tag == "joint") joints.insert(member.Text("name"));
    if (tag == "link") {
      if (const v1::Joint* above = JointAbove(robot, member.Text("name")))
        joints.insert(above->name());
    }
    if (tag != "group" || !seen.insert(member.Text("name")).second) continue;
    const auto inner = groups.find(member.Text("name"));
    if (inner == groups.end())
      member.Refuse("no group is named " + member.Text("name") + "; add it");
    std::ranges::copy(inner->second.Children(), std::back_inserter(waiting));
  }
  return joints;
}

void ReadExemptions(const Xml& root, v1::RobotModel& robot) {
  std::set<std::pair<std::string, std::string>> pairs;
  const auto ordered = [](const std::string& first, const std::string& second) {
    return std::pair<std::string, std::string>(std::minmax(first, second));
  };
  for (const Xml& one : root.Children("disable_default_collisions")) {
    for (const v1::Link& link : robot.links()) pairs.insert(ordered(one.Text("link"), link.name()));
  }
  for (const Xml& pair : root.Children("enable_collisions"))
    pairs.erase(ordered(pair.Text("link1"), pair.Text("link2")));
  for (const Xml& pair : root.Children("disable_collisions"))
    pairs.insert(ordered(pair.Text("link1"), pair.Text("link2")));
  for (const auto& [first, second] : pairs) {
    if (first != second) AddPair(robot.mutable_exempt(), first, second);
  }
}

}  // namespace

Semantics ReadSrdf(const std::string& path, v1::RobotModel& robot) {
  const Xml root = Xml::ReadRobot(path);
  if (!root.Children("link").empty()) root.Refuse("this is a URDF; give the SRDF, or none");
  ReadExemptions(root, robot);
  Semantics semantics;
  std::map<std::string, Xml> groups;
  for (const Xml& group : root.Children("group")) groups.emplace(group.Text("name"), group);
  for (const auto& [name, group] : groups)
    semantics.joints_of_group[name] = JointsOfGroup(group, groups, robot);
  for (const Xml& state : root.Children("group_state")) {
    JointState& values =
        semantics.states_by_name_and_group[state.Text("name")][state.Text("group")];
    // A virtual joint has several values, and is no joint of the URDF.
    for (const Xml& joint : state.Children("joint")) {
      if (JointNamed(robot, joint.Text("name")) != nullptr)
        values[joint.Text("name")] = joint.Number("value");
    }
  }
  for (const Xml& joint : root.Children("virtual_joint"))
    semantics.world_frame = joint.Text("parent_frame");
  return semantics;
}

}  // namespace roadmap::client
