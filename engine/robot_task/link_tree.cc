#include "engine/robot_task/link_tree.h"

#include "engine/robot_task/numbers.h"

namespace roadmap::robots {
namespace {

constexpr std::size_t kMostLinks = 2000;

template <class Item>
std::map<std::string, std::size_t> Numbered(const std::vector<Item>& items, const char* kind) {
  std::map<std::string, std::size_t> numbers;
  for (const Item& item : items) {
    if (!numbers.emplace(item.name, numbers.size()).second) {
      throw BadRobot(std::string("two ") + kind + " are named '" + item.name + "'; rename one");
    }
  }
  return numbers;
}

}  // namespace

LinkTree::LinkTree(const RobotModel& model)
    : links(Numbered(model.links, "links")), joints(Numbered(model.joints, "joints")) {
  if (links.empty()) throw BadRobot("the robot has no link; give it one");
  if (links.size() > kMostLinks) {
    throw Error(ErrorKind::kLimit, "TOO_MANY_LINKS",
                "the robot has over " + std::to_string(kMostLinks) + " links; merge fixed ones");
  }
  std::vector<std::vector<std::size_t>> below(links.size());
  std::vector<bool> hangs(links.size());
  for (const Joint& joint : model.joints) {
    below[LinkNamed(joint.parent)].push_back(parent.size());
    parent.push_back(LinkNamed(joint.parent));
    child.push_back(LinkNamed(joint.child));
    if (hangs[child.back()]) {
      throw BadRobot("link '" + joint.child + "' is the child of two joints; a robot must be a " +
                     "tree, so remove one");
    }
    hangs[child.back()] = true;
    leader.emplace_back();
    if (joint.mimic && joint.kind != JointKind::kFixed) {
      leader.back() = JointNamed(joint.mimic->joint);
    }
  }
  while (root + 1 < links.size() && hangs[root]) ++root;
  if (hangs[root]) throw BadRobot("the joints form a loop; a robot must be a tree, so remove one");
  std::vector<bool> reached(links.size());
  reached[root] = true;
  for (std::vector waiting(below[root].rbegin(), below[root].rend()); !waiting.empty();) {
    const std::size_t link = child[order.emplace_back(waiting.back())];
    waiting.pop_back();
    reached[link] = true;
    waiting.insert(waiting.end(), below[link].rbegin(), below[link].rend());
  }
  for (std::size_t link = 0; link < links.size(); ++link) {
    if (reached[link]) continue;
    throw BadRobot("link '" + model.links[link].name + "' does not hang from '" +
                   model.links[root].name + "'; join them, so that the robot is one tree");
  }
  for (std::size_t joint = 0; joint < joints.size(); ++joint) {
    std::size_t steps = 0;
    for (std::size_t at = joint; leader[at]; at = *leader[at]) {
      if (++steps <= joints.size()) continue;
      throw BadRobot("joint '" + model.joints[at].name + "' mimics itself; remove a mimic");
    }
  }
}

std::size_t LinkTree::LinkNamed(const std::string& name) const {
  if (const auto found = links.find(name); found != links.end()) return found->second;
  throw Error(ErrorKind::kBadInput, "UNKNOWN_LINK",
              "the robot has no link '" + name + "'; use a name from its URDF");
}

std::size_t LinkTree::JointNamed(const std::string& name) const {
  if (const auto found = joints.find(name); found != joints.end()) return found->second;
  throw Error(ErrorKind::kBadInput, "UNKNOWN_JOINT",
              "the robot has no joint '" + name + "'; use a name from its URDF");
}

}  // namespace roadmap::robots
