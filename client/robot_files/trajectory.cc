#include "client/robot_files/robot_files.h"
#include "client/robot_files/urdf.h"
#include "client/robot_files/yaml.h"
#include "engine/problem/encoding.h"

namespace roadmap::client {

bool IsTrajectory(const std::string& text) {
  const std::string decoded = DecodeText(text);
  return decoded.find("joint_names") != std::string::npos ||
         decoded.find("\"variables\"") != std::string::npos;
}

v1::Motion ReadTrajectory(const std::string& text, const std::string& name) {
  const Yaml file = Yaml::Parse(text, name);
  // A moveit_msgs/RobotTrajectory has it one level down.
  const Yaml yaml = file["joint_trajectory"].IsNull() ? file : file["joint_trajectory"];
  if (!file["multi_dof_joint_trajectory"]["points"].IsEmpty())
    file["multi_dof_joint_trajectory"].Refuse("the base cannot move; give it joints in the URDF");
  const bool is_plan = !yaml["variables"].IsNull();
  v1::Motion motion;
  AddAll(motion.mutable_joints(), yaml.Required(is_plan ? "variables" : "joint_names").Texts());
  for (const Yaml& point : yaml.Required(is_plan ? "path" : "points").Items()) {
    v1::Waypoint& waypoint = *motion.add_points();
    for (const Yaml& value : point.Required(is_plan ? "coordinates" : "positions").Items())
      waypoint.add_positions(value.Number());
  }
  for (const Yaml& held : yaml["held"].Items()) {
    motion.add_joints(held.Required("joint").Text());
    for (v1::Waypoint& waypoint : *motion.mutable_points())
      waypoint.add_positions(held.Required("value").Number());
  }
  return motion;
}

}  // namespace roadmap::client
