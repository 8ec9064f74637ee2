// The flags that name a robot's files and its task.
#pragma once

#include "client/cli/arguments.h"

namespace CLI {
class App;
}

namespace roadmap::cli {

void AddRobotFlags(CLI::App& command, client::RobotFiles& files);

/// Whether the command is about a robot: `show` and `plot` also take problem files.
bool IsAboutRobot(const CLI::App& command, const Arguments& arguments);
/// Moves the operands to their places. @throws CLI::ValidationError if they do not fit.
void TakeRobotOperands(Arguments& arguments);

}  // namespace roadmap::cli
