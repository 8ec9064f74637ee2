// Reads a MoveIt planning scene, as ROS prints its message or as Robowflex abridges it.
#pragma once

#include <string>

#include "client/robot_files/mesh.h"
#include "client/robot_files/srdf.h"
#include "client/robot_files/yaml.h"

namespace roadmap::client {

/// Either of `scene` and `start_state` may be null. The latter is the request's: it may attach more
/// objects and move the base, and where both speak it has the last word.
v1::World ReadWorld(const Yaml& scene, const Yaml& start_state, const v1::RobotModel& robot,
                    const Semantics& semantics, const Packages& packages);

/// Of the links, the objects and the attached objects.
std::vector<std::string> BodyNames(const v1::RobotModel& robot, const v1::World& world);

/// The joint values of a moveit_msgs/RobotState.
JointState ReadJointState(const Yaml& robot_state);

}  // namespace roadmap::client
