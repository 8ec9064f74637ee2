#include "client/robot_files/robot_files.h"

#include <algorithm>
#include <cstdlib>
#include <set>
#include <utility>

#include "client/robot_files/plan_request.h"
#include "client/robot_files/planning_scene.h"
#include "client/robot_files/urdf.h"

namespace roadmap::client {
namespace {

Packages PackagesOf(const std::vector<std::string>& words) {
  Packages packages;
  for (const std::string& word : words) {
    const std::size_t equals = word.find('=');
    if (equals == std::string::npos)
      Place{"--package"}.Refuse("write " + Quoted(word) + " as NAME=FOLDER");
    packages[word.substr(0, equals)] = word.substr(equals + 1);
  }
  return packages;
}

Yaml YamlIn(const std::string& path) {
  return path.empty() ? Yaml() : Yaml::Parse(ReadBytes(path), path);
}

bool IsAmong(const std::vector<std::string>& names, const std::string& name) {
  return std::ranges::count(names, name) > 0;
}

/// Joins what the files and the flags say. A joint stands still only if the user has chosen so, by
/// a group or a lock: holding one by mistake could prove "no path" for a task that has one.
class TaskReader {
 public:
  explicit TaskReader(const RobotFiles& files) : files_(files) {
    const Packages packages = PackagesOf(files.package);
    v1::RobotModel& robot = *task_.mutable_robot() = ReadUrdf(files.urdf, packages, warnings_);
    if (!files.srdf.empty()) semantics_ = ReadSrdf(files.srdf, robot);
    driven_ = DrivenJoints(robot);
    const Yaml scene = YamlIn(files.world);
    request_ = YamlIn(files.request);
    goal_ = ReadGoal(request_, warnings_);
    *task_.mutable_world() = ReadWorld(scene, request_["start_state"], robot, semantics_, packages);
    scene_state_ = {ReadJointState(scene["robot_state"]), scene["robot_state"].place()};
    start_ = {ReadJointState(request_["start_state"]), request_["start_state"].place()};
    for (StatedEnd* end : {&scene_state_, &start_, &goal_}) KeepDriven(*end);
    for (const std::string& pair : files.allow) Allow(pair);
    if (!files.margin.empty()) task_.set_margin(Place{"--margin"}.Number(files.margin, "it"));
    locked_ = ReadAssignments(files.lock, {"--lock"});
    for (const auto& [joint, value] : locked_) {
      if (!IsAmong(driven_, joint))
        Place{"--lock"}.Refuse(joint + " is no joint that can be set; those are " +
                               Listed(driven_));
    }
    ChooseGroup();
  }

  void AddRequest() {
    if (files_.request.empty() && files_.from.empty() && files_.to.empty()) return;
    const auto typed = [&](const std::string& text, const std::string& flag, StatedEnd& end) {
      if (text.empty()) return;
      end = ReadTypedEnd(text, flag, MovingJoints(), semantics_, group_);
      KeepDriven(end);
    };
    typed(files_.to, "--to", goal_);
    if (goal_.values.empty()) {
      Place{files_.request.empty() ? "--from" : files_.request}.Refuse(
          "there is no goal for any joint that moves; give goal_constraints, or --to");
    }
    if (group_.empty()) TakeGroupOfGoal();
    // What an earlier source says of the joints that stand still outlasts a later one.
    JointState resting = Resting();
    if (start_.values.empty()) start_ = scene_state_;
    typed(files_.from, "--from", start_);
    for (const auto& [joint, value] : start_.values) resting[joint] = value;
    if (start_.values.empty()) goal_.place.Refuse("there is no start; give start_state, or --from");

    v1::MotionRequest& request = *task_.mutable_request();
    const std::vector<std::string> moving = MovingJoints();
    if (moving.empty()) Place{files_.urdf}.Refuse("no joint is left to move; lock fewer of them");
    for (const std::string& joint : moving) {
      request.add_moving(joint);
      AddValue(request.mutable_start(), joint, ValueIn(start_, joint, "start"));
      AddValue(request.mutable_goal(), joint, ValueIn(goal_, joint, "goal"));
    }
    for (const auto& [joint, value] : goal_.values) {
      if (!IsAmong(moving, joint)) RequireStill(joint, value, resting);
    }
    Hold(moving, resting);
    if (const Yaml scale = request_["max_velocity_scaling_factor"]; !scale.IsNull())
      request.set_velocity_scale(scale.Number());
  }

  void AddMotion(const v1::Motion& given) {
    const Place place{"the motion"};
    std::vector<std::string> columns(given.joints().begin(), given.joints().end());
    if (columns.empty()) columns = MovingJoints();
    std::vector<std::string> moving;
    std::vector<int> kept;
    for (int i = 0; i < std::ssize(columns); ++i) {
      const std::string& name = columns[i];
      if (JointNamed(task_.robot(), name) == nullptr &&
          !IsAmong({"", "t", "time", "time_from_start"}, Lowered(name))) {
        place.Refuse("its column " + Quoted(name) + " is no joint; those are " + Listed(driven_));
      }
      if (!IsAmong(driven_, name)) continue;
      if (IsAmong(moving, name)) place.Refuse("it has two columns for " + name + "; keep one");
      moving.push_back(name);
      kept.push_back(i);
    }
    if (given.points().empty()) place.Refuse("it has no point; give at least one");
    v1::Motion& motion = *task_.mutable_motion();
    AddAll(motion.mutable_joints(), moving);
    for (const v1::Waypoint& point : given.points()) {
      const std::string name = "point " + std::to_string(motion.points_size() + 1);
      if (point.positions_size() != std::ssize(columns)) {
        place.Refuse(name + " has " + std::to_string(point.positions_size()) +
                     " values; give one for each of " + Listed(columns) +
                     ", or choose the joints with a header, --group or --lock");
      }
      v1::Waypoint& waypoint = *motion.add_points();
      for (const int i : kept) {
        const std::string value = place.Number(point.positions(i), columns[i] + " at " + name);
        if (locked_.contains(columns[i]) && !AreEqual(locked_.at(columns[i]), value))
          place.Refuse("it moves " + columns[i] + " from its --lock; leave that out");
        waypoint.add_positions(value);
      }
    }
    const JointState resting = Resting();
    for (const std::string& joint : MovingJoints()) {
      if (IsAmong(moving, joint) || !resting.contains(joint)) continue;
      warnings_.push_back(place.With("it has no column for " + joint + ", which stands at " +
                                     resting.at(joint) + "; --lock sets that"));
    }
    Hold(moving, resting);
  }

  ReadTask Result() && {
    if (!task_.has_request() && !task_.has_motion()) Hold(MovingJoints(), Resting());
    return {std::move(task_), std::move(warnings_)};
  }

 private:
  static void AddValue(google::protobuf::RepeatedPtrField<v1::JointValue>* values,
                       const std::string& joint, const std::string& value) {
    v1::JointValue& one = *values->Add();
    one.set_joint(joint);
    one.set_value(value);
  }

  static std::string ValueIn(const StatedEnd& end, const std::string& joint,
                             const std::string& which) {
    if (end.values.contains(joint)) return end.values.at(joint);
    end.place.Refuse("the " + which + " lacks joint " + joint +
                     "; add it, or hold the joint still with --lock " + joint +
                     "=VALUE or --group");
  }

  /// States list fixed and mimic joints too, whose values mean nothing.
  void KeepDriven(StatedEnd& end) const {
    for (const auto& [joint, value] : end.values) {
      if (JointNamed(task_.robot(), joint) == nullptr)
        end.place.Refuse("the robot has no joint " + joint + "; its joints are " + Listed(driven_));
    }
    std::erase_if(end.values, [&](const auto& entry) { return !IsAmong(driven_, entry.first); });
  }

  /// A name may have a colon of its own.
  void Allow(const std::string& pair) {
    const std::vector<std::string> names = BodyNames(task_.robot(), task_.world());
    for (std::size_t at = pair.find(':'); at != std::string::npos; at = pair.find(':', at + 1)) {
      if (!IsAmong(names, pair.substr(0, at)) || !IsAmong(names, pair.substr(at + 1))) continue;
      AddPair(task_.mutable_world()->mutable_exempt(), pair.substr(0, at), pair.substr(at + 1));
      return;
    }
    Place{"--allow"}.Refuse("write " + Quoted(pair) + " as NAME:NAME, with two of " +
                            Listed(names));
  }

  void ChooseGroup() {
    group_ = files_.group.empty() ? request_["group_name"].Text() : files_.group;
    if (group_.empty() || semantics_.joints_of_group.contains(group_)) return;
    std::vector<std::string> known;
    for (const auto& entry : semantics_.joints_of_group) known.push_back(entry.first);
    if (!files_.group.empty()) {
      Place{"--group"}.Refuse("there is no group " + group_ +
                              "; give --srdf, and one of its groups: " + Listed(known));
    }
    // The request has chosen a group, and its goal shows which joints that has.
    std::set<std::string>& joints = semantics_.joints_of_group[group_];
    for (const auto& entry : goal_.values) joints.insert(entry.first);
    if (joints.empty() || joints.size() == driven_.size()) return group_.clear();
    warnings_.push_back(request_["group_name"].place().With(
        "no SRDF has the group " + group_ + ", so it is taken to be the joints of the goal"));
  }

  /// A goal for exactly the joints of a group chooses that group.
  void TakeGroupOfGoal() {
    for (const auto& [name, joints] : semantics_.joints_of_group) {
      const bool is_match = std::ranges::all_of(driven_, [&, &members = joints](const auto& joint) {
        return members.contains(joint) == goal_.values.contains(joint);
      });
      if (is_match) group_ = name;
    }
  }

  std::vector<std::string> MovingJoints() const {
    std::vector<std::string> moving = driven_;
    std::erase_if(moving, [&](const std::string& joint) {
      return locked_.contains(joint) ||
             (!group_.empty() && !semantics_.joints_of_group.at(group_).contains(joint));
    });
    return moving;
  }

  JointState Resting() const {
    JointState resting = start_.values;
    resting.insert(scene_state_.values.begin(), scene_state_.values.end());
    return resting;
  }

  void RequireStill(const std::string& joint, const std::string& goal, JointState& resting) {
    if (locked_.contains(joint)) {
      if (AreEqual(locked_.at(joint), goal)) return;
      warnings_.push_back(goal_.place.With(joint + " is locked, so its goal is not used"));
    } else if (!AreEqual(resting.emplace(joint, goal).first->second, goal)) {
      goal_.place.Refuse("the goal moves " + joint + ", which is not in the group " + group_ +
                         "; give a --group that has it, or --lock it");
    }
  }

  void Hold(const std::vector<std::string>& moving, const JointState& resting) {
    JointState held = locked_;
    held.insert(resting.begin(), resting.end());
    for (const std::string& joint : driven_) {
      if (!held.contains(joint) || IsAmong(moving, joint)) continue;
      AddValue(task_.mutable_locked(), joint, held.at(joint));
      // The server would blame a lock, which the user has not written.
      const v1::Joint& range = *JointNamed(task_.robot(), joint);
      const auto real = [](const std::string& text) { return std::strtod(text.c_str(), nullptr); };
      if (locked_.contains(joint) || range.kind() == v1::JOINT_KIND_CONTINUOUS) continue;
      if (const double value = real(held.at(joint));
          value < real(range.lower()) || value > real(range.upper())) {
        Place{"the start"}.Refuse(joint + " stands at " + held.at(joint) + ", past its limits of " +
                                  range.lower() + " and " + range.upper() +
                                  "; mend that, or write --lock " + joint + "=VALUE");
      }
    }
  }

  const RobotFiles& files_;
  v1::RobotTask task_;
  Warnings warnings_;
  Semantics semantics_;
  std::vector<std::string> driven_;
  Yaml request_;
  StatedEnd scene_state_;
  StatedEnd start_;
  StatedEnd goal_;
  JointState locked_;
  std::string group_;  ///< Empty for all joints.
};

}  // namespace

ReadTask ReadRobotTask(const RobotFiles& files) {
  TaskReader reader(files);
  reader.AddRequest();
  return std::move(reader).Result();
}

ReadTask ReadRobotTask(const RobotFiles& files, const v1::Motion& motion) {
  TaskReader reader(files);
  reader.AddMotion(motion);
  return std::move(reader).Result();
}

}  // namespace roadmap::client
