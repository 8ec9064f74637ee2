#include "client/robot_files/plan_request.h"

#include <cstdlib>

namespace roadmap::client {
namespace {

/// MoveIt's own tolerances, which only allow for rounding, are far below this.
constexpr double kNotableTolerance = 0.02;

void RefuseCartesianGoal(const Yaml& constraints) {
  for (const char* key :
       {"position_constraints", "orientation_constraints", "visibility_constraints"}) {
    if (constraints[key].IsEmpty()) continue;
    constraints[key].Refuse(std::string(key) +
                            " make a Cartesian goal; solve the inverse kinematics, and give the "
                            "goal as joint_constraints");
  }
}

JointState NamedState(const std::string& name, const Place& place, const Semantics& semantics,
                      const std::string& group) {
  const auto found = semantics.states_by_name_and_group.find(name);
  if (found == semantics.states_by_name_and_group.end()) {
    std::vector<std::string> known;
    for (const auto& entry : semantics.states_by_name_and_group) known.push_back(entry.first);
    place.Refuse("no state is named " + Quoted(name) +
                 "; give joint values, or one of the SRDF's states: " + Listed(known));
  }
  const std::map<std::string, JointState>& by_group = found->second;
  if (by_group.contains(group)) return by_group.at(group);
  if (by_group.size() > 1) place.Refuse("several groups have a state " + name + "; give --group");
  return by_group.begin()->second;
}

}  // namespace

StatedEnd ReadGoal(const Yaml& request, Warnings& warnings) {
  request.AllowOnly(
      "start_state goal_constraints group_name workspace_parameters path_constraints "
      "trajectory_constraints reference_trajectories pipeline_id planner_id num_planning_attempts "
      "allowed_planning_time max_velocity_scaling_factor max_acceleration_scaling_factor "
      "cartesian_speed_end_effector_link cartesian_speed_limited_link max_cartesian_speed "
      "smoothness_level");
  for (const char* key : {"path_constraints", "trajectory_constraints"}) {
    if (!request[key].IsEmpty())
      request[key].Refuse(std::string(key) + " cannot be kept to; remove them, or use --lock");
  }
  const std::vector<Yaml> goals = request["goal_constraints"].Items();
  if (goals.empty()) return {{}, request.place()};
  for (const Yaml& goal : goals) RefuseCartesianGoal(goal);
  if (goals.size() > 1) goals[1].Refuse("this is a second goal; plan for one at a time");
  goals[0].AllowOnly(
      "joint_constraints name position_constraints orientation_constraints visibility_constraints");
  StatedEnd goal{{}, goals[0].place()};
  for (const Yaml& constraint : goals[0].Required("joint_constraints").Items()) {
    constraint.AllowOnly("joint_name position tolerance_above tolerance_below weight");
    const std::string name = constraint.Required("joint_name").Text();
    if (!goal.values.emplace(name, constraint.Required("position").Number()).second)
      constraint.Refuse("joint " + name + " comes twice; keep one");
    const auto is_wide = [&](const char* key) {
      return std::strtod(constraint[key].Text().c_str(), nullptr) > kNotableTolerance;
    };
    if (is_wide("tolerance_above") || is_wide("tolerance_below")) {
      warnings.push_back(constraint.place().With(
          "the tolerance of " + name + " is not used; the answer is about its exact position"));
    }
  }
  return goal;
}

JointState ReadAssignments(const std::vector<std::string>& words, const Place& place) {
  JointState values;
  for (const std::string& word : words) {
    const std::vector<std::string> sides = Words(word, "=");
    if (sides.size() != 2) place.Refuse("write " + Quoted(word) + " as JOINT=VALUE");
    if (!values.emplace(sides[0], place.Number(sides[1], "the value of " + sides[0])).second)
      place.Refuse("joint " + sides[0] + " comes twice; keep one");
  }
  return values;
}

StatedEnd ReadTypedEnd(const std::string& text, const std::string& flag,
                       const std::vector<std::string>& joints, const Semantics& semantics,
                       const std::string& group) {
  StatedEnd end{{}, {flag}};
  const bool has_commas = text.find(',') != std::string::npos;
  const std::vector<std::string> words = Words(text, has_commas ? ",()[]" : " \t()[]");
  if (text.find('=') != std::string::npos) {
    end.values = ReadAssignments(words, end.place);
  } else if (semantics.states_by_name_and_group.contains(text) ||
             (words.size() == 1 && words[0].find_first_of("+-.0123456789") != 0)) {
    end.values = NamedState(text, end.place, semantics, group);
  } else if (words.size() != joints.size()) {
    end.place.Refuse("got " + std::to_string(words.size()) + " values; give one for each of " +
                     Listed(joints) + ", or choose the joints with --group or --lock");
  } else {
    for (std::size_t i = 0; i < words.size(); ++i)
      end.values[joints[i]] = end.place.Number(words[i], "the value of " + joints[i]);
  }
  return end;
}

}  // namespace roadmap::client
