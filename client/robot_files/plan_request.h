// The two ends of a motion: from a MoveIt motion plan request, or as typed on a command line.
#pragma once

#include <string>
#include <vector>

#include "client/robot_files/srdf.h"
#include "client/robot_files/yaml.h"

namespace roadmap::client {

/// Joint values, and where they were written.
struct StatedEnd {
  JointState values = {};
  Place place = {};
};

/// Refuses every constraint but one set of joint values as the goal.
StatedEnd ReadGoal(const Yaml& request, Warnings& warnings);

/// "0, 1.5" with a value for each of `joints`, "elbow=1.5, shoulder=0", or the name of a state in
/// the SRDF. `group` chooses among states of one name.
StatedEnd ReadTypedEnd(const std::string& text, const std::string& flag,
                       const std::vector<std::string>& joints, const Semantics& semantics,
                       const std::string& group);

/// Each word is JOINT=VALUE.
JointState ReadAssignments(const std::vector<std::string>& words, const Place& place);

}  // namespace roadmap::client
