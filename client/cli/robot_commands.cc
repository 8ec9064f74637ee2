#include "client/cli/robot_commands.h"

#include <iostream>

#include "client/cli/drawing/robot_page.h"
#include "client/cli/exit_status.h"
#include "client/cli/files.h"
#include "client/cli/robot_text.h"
#include "client/cli/table.h"
#include "client/cli/trajectory.h"
#include "client/client.h"

namespace roadmap::cli {
namespace {

v1::Motion MotionIn(const std::string& path) {
  const std::string text = ReadWholeFile(path);
  if (client::IsTrajectory(text)) return client::ReadTrajectory(text, path);
  v1::Motion motion;
  for (const v1::QueryPoint& point : PointsIn(text, path)) {
    *motion.mutable_joints() = point.variables();
    *motion.add_points()->mutable_positions() = point.coordinates();
  }
  return motion;
}

}  // namespace

v1::RobotTask RobotTaskOf(const Arguments& arguments) {
  try {
    client::ReadTask read =
        arguments.spec.command() == v1::COMMAND_CHECK
            ? client::ReadRobotTask(arguments.robot, MotionIn(arguments.points_file))
            : client::ReadRobotTask(arguments.robot);
    for (const std::string& warning : read.warnings)
      std::cerr << "roadmap: warning: " << warning << '\n';
    return std::move(read.task);
  } catch (const Error& error) {
    throw Exit(error.kind() == ErrorKind::kLimit ? ExitStatus::kStopped : ExitStatus::kBadInput,
               error.what());
  }
}

void ShowRobot(const Arguments& arguments) {
  const v1::RobotTask task = RobotTaskOf(arguments);
  if (arguments.output.format == "json") {
    std::cout << client::ToJson(task) << '\n';
  } else {
    PrintRobotTask(task, std::cout);
  }
}

bool IsAboutRobot(const v1::Answer& answer) {
  return answer.has_plan() || answer.has_check() || answer.has_certificate();
}

void DeliverRobot(const v1::Answer& answer, const v1::RobotTask& task, const Output& output) {
  if (!task.has_robot() && (!output.picture.empty() || output.format == "trajectory")) {
    throw Exit(ExitStatus::kStopped,
               "the job's robot is too large to fetch; run roadmap plan without --detach");
  }
  if (!output.picture.empty()) {
    const std::string page = RobotPageOf(task, answer, HeadlineOf(answer));
    if (output.picture == "-") {
      std::cout << page;
      return;
    }
    ReplaceFile(output.picture, page);
  }
  if (output.format == "json") {
    std::cout << client::ToJson(answer) << '\n';
  } else if (output.format == "text" || !answer.has_plan()) {
    PrintRobotAnswer(answer, std::cout);
  } else {
    if (output.format == "trajectory") {
      PrintTrajectory(answer.plan(), task, std::cout);
    } else {
      PrintTable(answer, output.format == "csv", std::cout);
    }
    if (!answer.plan().connected()) PrintRobotAnswer(answer, std::cerr);
  }
}

}  // namespace roadmap::cli
