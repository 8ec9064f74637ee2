#include "engine/robot_check/enclosed_robot.h"

#include <algorithm>

#include "engine/robot_task/numbers.h"

namespace roadmap::robots::check {
namespace {

Rational ValueWithinLimits(const Joint& joint, const std::string& text) {
  Rational value = ExactNumber(text);
  Demand(joint.kind == JointKind::kContinuous ||
             (ExactNumber(joint.lower) <= value && value <= ExactNumber(joint.upper)),
         "each joint stays within its limits");
  return value;
}

Isometry JointMotion(const Arrow& axis, bool slides, const Ball& value) {
  return slides ? Isometry{.shift = axis * value} : Isometry::Turn(axis, value);
}

}  // namespace

EnclosedRobot::EnclosedRobot(const Certificate& task)
    : margin(NumberOf(task.margin)), task_(task), tree_(task.model) {
  Demand(ExactNumber(task.margin).Sign() >= 0, "the margin is not negative");
  std::set<std::string> set;
  const auto driven = [&](const std::string& name) -> const Joint& {
    const Joint& joint = task.model.joints[tree_.JointNamed(name)];
    Demand(IsDriven(joint) && set.insert(name).second, "each joint has one value of its own");
    return joint;
  };
  for (const JointValue& held : task.held) ValueWithinLimits(driven(held.joint), held.value);
  for (const std::string& name : task.moving) {
    const Joint& joint = driven(name);
    bounds.push_back(joint.kind == JointKind::kContinuous
                         ? Bounds{-HalfTurn(), HalfTurn(), true}
                         : Bounds{NumberOf(joint.lower), NumberOf(joint.upper)});
  }
  std::vector<Mount> mounts(task.model.links.size());
  mounts[tree_.root] = {0, Isometry::Of(task.world.base), tree_.root};
  for (const std::size_t index : tree_.order) {
    mounts[tree_.child[index]] = Mounted(index, mounts[tree_.parent[index]]);
    exempt_.insert({task.model.joints[index].parent, task.model.joints[index].child});
  }
  for (const Link& link : task.model.links) AddOwner(link.name, link.shapes, mounts[names.size()]);
  for (const auto& [object, link, touch_links] : task.world.attached) {
    Mount mount = mounts[tree_.LinkNamed(link)];
    mount.pose = mount.pose.After(Isometry::Of(object.pose));
    AddOwner(object.name, object.shapes, mount);
    for (const std::string& touched : touch_links) exempt_.insert({object.name, touched});
  }
  for (const Object& object : task.world.objects) {
    AddOwner(object.name, object.shapes, {0, Isometry::Of(object.pose)});
  }
  Demand(std::set(names.begin(), names.end()).size() == names.size(), "no two names are alike");
  exempt_.insert(task.model.exempt.begin(), task.model.exempt.end());
  exempt_.insert(task.world.exempt.begin(), task.world.exempt.end());
}

EnclosedRobot::Mount EnclosedRobot::Mounted(std::size_t index, const Mount& parent) {
  const Joint& joint = task_.model.joints[index];
  Mount mount = {parent.carrier, parent.pose.After(Isometry::Of(joint.origin)), parent.group};
  if (joint.kind == JointKind::kFixed) return mount;
  mount.group = tree_.child[index];
  const bool slides = joint.kind == JointKind::kPrismatic;
  Demand(ArrowOf(joint.axis).Length().Sign() == 1, "no axis is zero");
  const Arrow axis = ArrowOf(joint.axis).Unit();
  Rational factor = 1;
  Rational offset = 0;
  for (; tree_.leader[index]; index = *tree_.leader[index]) {
    const Mimic& mimic = *task_.model.joints[index].mimic;
    offset = offset + factor * ExactNumber(mimic.offset);
    factor = factor * ExactNumber(mimic.multiplier);
  }
  const Joint& source = task_.model.joints[index];
  const auto moving = std::ranges::find(task_.moving, source.name);
  if (moving != task_.moving.end()) {
    Demand(source.kind != JointKind::kContinuous || (!slides && factor.IsInteger()),
           "a whole turn of a continuous joint changes nothing");
    const std::size_t variable = moving - task_.moving.begin();
    carriers.push_back(
        {mount.carrier, mount.pose, axis, slides, variable, Ball(factor), Ball(offset)});
    return {carriers.size() - 1, {}, mount.group};
  }
  if (source.kind != JointKind::kFixed) {
    const auto held = std::ranges::find(task_.held, source.name, &JointValue::joint);
    Demand(held != task_.held.end(), "each joint has a value");
    offset = offset + factor * ExactNumber(held->value);
  }
  mount.pose = mount.pose.After(JointMotion(axis, slides, Ball(offset)));
  return mount;
}

void EnclosedRobot::AddOwner(const std::string& name, const std::vector<Shape>& shapes,
                             const Mount& mount) {
  for (const Shape& shape : shapes) {
    parts.push_back({Convex::Of(shape), mount.pose.After(Isometry::Of(shape.pose)), mount.carrier,
                     names.size()});
  }
  names.push_back(name);
  groups_.push_back(mount.group);
}

Box EnclosedRobot::StateOf(const Coordinates& point) const {
  Demand(point.size() == task_.moving.size(), "each point has a value for each joint");
  Box state;
  for (const std::string& name : task_.moving) {
    state.emplace_back(
        ValueWithinLimits(task_.model.joints[tree_.JointNamed(name)], point[state.size()]));
  }
  return state;
}

std::vector<Isometry> EnclosedRobot::Stance(const Box& state, std::size_t last) const {
  std::vector<Isometry> stance(1);
  for (std::size_t i = 1; i <= last; ++i) {
    const auto& [parent, origin, axis, slides, variable, factor, offset] = carriers[i];
    stance.push_back(stance[parent].After(origin).After(
        JointMotion(axis, slides, factor * state[variable] + offset)));
  }
  return stance;
}

std::vector<std::pair<std::size_t, int>> EnclosedRobot::Way(std::size_t from,
                                                            std::size_t to) const {
  if (from == to) return {};
  auto way = from > to ? Way(carriers[from].parent, to) : Way(from, carriers[to].parent);
  if (from > to) {
    way.emplace(way.begin(), from, -1);
  } else {
    way.emplace_back(to, 1);
  }
  return way;
}

bool EnclosedRobot::IsChecked(const Part& a, const Part& b) const {
  return groups_[a.owner] != groups_[b.owner] &&
         !exempt_.contains({names[a.owner], names[b.owner]}) &&
         !exempt_.contains({names[b.owner], names[a.owner]});
}

}  // namespace roadmap::robots::check
