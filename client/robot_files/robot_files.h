// Reads a robot's files into the message that a server takes. No server opens a file.
//
//     const v1::RobotTask task = client::ReadRobotTask(
//         {.urdf = "arm.urdf", .world = "bench.yaml", .request = "reach.yaml"}).task;
//     const v1::PlanResult result = client.Plan(task).plan();
//
// Decimals stay the text that the files have. Whatever could be an obstacle is read or refused.
#pragma once

#include <string>
#include <vector>

#include "engine/runtime/error.h"
#include "roadmap/v1/robot.pb.h"

namespace roadmap::client {

/// Each field means what the flag of `roadmap plan` with its name does. Only `urdf` is required.
struct RobotFiles {
  std::string urdf;
  std::string srdf = {};
  std::string world = {};    ///< A MoveIt planning scene in YAML.
  std::string request = {};  ///< A MoveIt motion plan request in YAML.
  /// In place of the request's ends: "0, 1.5", "elbow=1.5, shoulder=0", or a state in the SRDF.
  std::string from = {};
  std::string to = {};
  std::string group = {};                 ///< The SRDF's group of the joints that move.
  std::vector<std::string> lock = {};     ///< Each JOINT=VALUE.
  std::vector<std::string> allow = {};    ///< Each NAME:NAME.
  std::vector<std::string> package = {};  ///< Each NAME=FOLDER, for package://NAME.
  std::string margin = {};
};

struct ReadTask {
  v1::RobotTask task;
  std::vector<std::string> warnings;  ///< For people.
};

/// The task has a request if the files or flags give a goal.
/// @throws Error of kind kBadInput, which names the file, the line and the remedy.
ReadTask ReadRobotTask(const RobotFiles& files);

/// The same with a motion to check. Without `joints`, its columns are the joints that move, in the
/// order of the URDF's tree. A column of times is dropped.
ReadTask ReadRobotTask(const RobotFiles& files, const v1::Motion& motion);

/// Whether the text is a JointTrajectory in YAML or the JSON of a plan, and so not a table.
bool IsTrajectory(const std::string& text);
/// The points of either. `name` is for messages.
v1::Motion ReadTrajectory(const std::string& text, const std::string& name);

}  // namespace roadmap::client
