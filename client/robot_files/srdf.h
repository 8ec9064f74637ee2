// Reads an SRDF: pairs of links that may overlap, groups of joints, and named states.
#pragma once

#include <map>
#include <set>
#include <string>

#include "roadmap/v1/robot.pb.h"

namespace roadmap::client {

/// The value of each joint that has one.
using JointState = std::map<std::string, std::string>;

struct Semantics {
  /// Of any kind, and perhaps unknown to the URDF, for one SRDF often serves several.
  std::map<std::string, std::set<std::string>> joints_of_group;
  /// Several groups may each have a state of one name.
  std::map<std::string, std::map<std::string, JointState>> states_by_name_and_group;
  std::string world_frame;  ///< What its virtual joint fixes the robot to, if it has one.
};

/// Adds the exempt pairs to `robot`.
Semantics ReadSrdf(const std::string& path, v1::RobotModel& robot);

}  // namespace roadmap::client
