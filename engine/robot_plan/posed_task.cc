#include "engine/robot_plan/posed_task.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "engine/robot_task/numbers.h"

namespace roadmap::robots {
namespace {

/// A planned path may wind this far, in radians, beyond its ends.
constexpr double kSpareWinding = 100;

using Values = std::map<std::string, std::string>;

Error BadRequest(const std::string& message) {
  return {ErrorKind::kBadInput, "BAD_REQUEST", message};
}

/// Of the driven joints alone.
Values ValuesOf(const Mechanism& mechanism, const std::vector<JointValue>& list,
                const std::string& where) {
  Values values;
  for (const auto& [joint, value] : list) {
    if (!IsDriven(mechanism.JointNamed(joint))) continue;
    ReadNumber(value, where, joint);
    const auto [entry, added] = values.emplace(joint, value);
    if (!added && ExactNumber(entry->second) != ExactNumber(value)) {
      throw BadRequest(where + " gives two values for " + joint + "; remove one");
    }
  }
  return values;
}

std::string WithinLimits(const Joint& joint, const std::string& value, const std::string& where) {
  ReadNumber(value, where, joint.name);
  if (joint.kind != JointKind::kContinuous &&
      (IsBelow(value, joint.lower) || IsBelow(joint.upper, value))) {
    throw Error(ErrorKind::kBadInput, "PAST_LIMIT",
                where + " puts " + joint.name + " at " + value +
                    ", past its limits; keep it from " + joint.lower + " to " + joint.upper);
  }
  return PlainText(value);
}

void Hold(const Joint& joint, const Values& locked, const Values& start, Choice& choice) {
  std::string value = "0";
  if (locked.contains(joint.name)) {
    value = WithinLimits(joint, locked.at(joint.name), "the lock");
  } else if (start.contains(joint.name)) {
    value = WithinLimits(joint, start.at(joint.name), "the start");
  } else {
    if (joint.kind != JointKind::kContinuous) {
      if (IsBelow(value, joint.lower)) value = PlainText(joint.lower);
      if (IsBelow(joint.upper, value)) value = PlainText(joint.upper);
    }
    choice.warnings.push_back(joint.name + " has no value, so it is held at " + value +
                              "; set it with --lock " + joint.name + "=VALUE");
  }
  choice.setting.held.push_back({joint.name, value});
}

void NoteWinding(Choice& choice) {
  for (const Coordinates& point : choice.points) {
    for (const std::string& value : point) {
      choice.setting.winding =
          std::max(choice.setting.winding, std::fabs(ReadNumber(value, "a value", "a joint")));
    }
  }
  choice.setting.winding += kSpareWinding;
}

}  // namespace

Choice ChooseJoints(const Mechanism& mechanism, const Request& request) {
  const Values start = ValuesOf(mechanism, request.start, "the start");
  const Values goal = ValuesOf(mechanism, request.goal, "the goal");
  const Values locked = ValuesOf(mechanism, request.locked, "the lock");
  std::set<std::string> listed;
  for (const std::string& name : request.moving) listed.insert(mechanism.JointNamed(name).name);
  Choice choice = {{.moving = {}, .held = {}, .margin = request.margin}, {{}, {}}, {}};
  for (const std::string& name : mechanism.driven()) {
    const Joint& joint = mechanism.JointNamed(name);
    if (locked.contains(name) || !(listed.empty() ? goal.contains(name) : listed.contains(name))) {
      Hold(joint, locked, start, choice);
      const std::string& held = choice.setting.held.back().value;
      if (goal.contains(name) && ExactNumber(goal.at(name)) != ExactNumber(held)) {
        choice.warnings.push_back(name + " is held at " + held + ", so its goal is passed over");
      }
      continue;
    }
    choice.setting.moving.push_back(name);
    for (const bool last : {false, true}) {
      const Values& values = last ? goal : start;
      const std::string where = last ? "the goal" : "the start";
      if (!values.contains(name)) {
        throw Error(ErrorKind::kBadInput, "MISSING_JOINT",
                    where + " has no value for " + name + "; give one, or hold the joint with " +
                        "--lock " + name + "=VALUE");
      }
      choice.points[last ? 1 : 0].push_back(WithinLimits(joint, values.at(name), where));
    }
  }
  if (choice.setting.moving.empty()) {
    throw BadRequest("no joint is free to move; give a goal for a joint that is not locked");
  }
  NoteWinding(choice);
  return choice;
}

Choice ChooseJoints(const Mechanism& mechanism, const Motion& motion) {
  const Values locked = ValuesOf(mechanism, motion.locked, "the lock");
  std::map<std::string, std::size_t> columns;
  for (const std::string& name : motion.joints) {
    if (!columns.emplace(mechanism.JointNamed(name).name, columns.size()).second) {
      throw BadRequest("the motion names " + name + " twice; remove one column");
    }
  }
  if (motion.points.empty()) throw BadRequest("the motion has no point; give at least one");
  Choice choice = {{.moving = {}, .held = {}, .margin = motion.margin}, {}, {}};
  for (const std::string& name : mechanism.driven()) {
    if (!columns.contains(name)) {
      Hold(mechanism.JointNamed(name), locked, {}, choice);
    } else if (locked.contains(name)) {
      throw BadRequest(name + " is locked, yet the motion moves it; remove the lock or the column");
    } else {
      choice.setting.moving.push_back(name);
    }
  }
  if (choice.setting.moving.empty()) throw BadRequest("the motion names no joint that can move");
  for (const std::vector<std::string>& given : motion.points) {
    const std::string where = "point " + std::to_string(choice.points.size() + 1);
    if (given.size() != columns.size()) {
      throw BadRequest(where + " has " + std::to_string(given.size()) + " values; give one for " +
                       "each of the " + std::to_string(columns.size()) + " joints");
    }
    Coordinates& point = choice.points.emplace_back();
    for (const std::string& name : choice.setting.moving) {
      point.push_back(WithinLimits(mechanism.JointNamed(name), given[columns.at(name)], where));
    }
  }
  if (choice.points.size() == 1) choice.points.push_back(choice.points[0]);
  NoteWinding(choice);
  return choice;
}

PosedTask::PosedTask(const Mechanism& robot, const World& surroundings, Choice chosen,
                     const Context& context)
    : mechanism(robot),
      world(surroundings),
      choice(std::move(chosen)),
      named(mechanism.Assemble(world, choice.setting)),
      tests(rig),
      sweeper(rig, tests, context) {
  for (const Coordinates& point : choice.points) {
    State& state = points.emplace_back();
    for (const std::string& value : point) state.push_back(ReadNumber(value, "a value", "a joint"));
  }
}

Certificate PosedTask::Statement() const {
  const Setting& setting = choice.setting;
  return {mechanism.model(),   world,        setting.margin,
          setting.moving,      setting.held, choice.points.front(),
          choice.points.back()};
}

double PosedTask::Depth(const State& state, const Contact& contact) const {
  const std::vector<Placement> frames = rig.Place(state);
  const Solid& a = rig.solids[contact.first];
  const Solid& b = rig.solids[contact.second];
  return rig.margin - SignedGap({a, frames[a.body] * a.pose}, {b, frames[b.body] * b.pose});
}

std::optional<std::string> PosedTask::ProveFree(const Path& path, Certificate* certificate) {
  if (tests.tests.empty()) return "";
  // This bound also holds for the pairs that never change.
  double least = sweeper.Nearest(path[0]).gap - 2 * rig.slack;
  if (least < 4 * rig.slack) return std::nullopt;
  least *= 0.99;
  std::vector<Parting> partings;
  if (certificate != nullptr) partings = sweeper.StillPartings(path[0], least);
  for (std::size_t i = 0; i + 1 < path.size(); ++i) {
    const std::optional<double> kept =
        sweeper.Clearance(path[i], path[i + 1], least, certificate ? &partings : nullptr);
    if (!kept) return std::nullopt;
    least = *kept;
    for (const auto& [first, second, from, to, way] : std::exchange(partings, {})) {
      certificate->planes.push_back({i, first, second, from, to, {way.x, way.y, way.z}});
    }
  }
  // The fewest digits, from three on, that stay below the bound and above the margin.
  for (int digits = 3;; ++digits) {
    std::string text = NumberText(rig.margin + 0.99 * least, digits);
    const double gap = ReadNumber(text, "the clearance", "the path") - rig.margin;
    if (digits == 17 || (gap < 0.998 * least && gap > 0.9 * least)) return text;
  }
}

}  // namespace roadmap::robots
