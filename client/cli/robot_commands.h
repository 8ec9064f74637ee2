// The commands about robots: from their files to a job, and from its answer to the output.
#pragma once

#include "client/cli/arguments.h"

namespace roadmap::cli {

/// Prints the readers' warnings. @throws Exit if a file is refused.
v1::RobotTask RobotTaskOf(const Arguments& arguments);

/// Prints the task as it was understood.
void ShowRobot(const Arguments& arguments);

bool IsAboutRobot(const v1::Answer& answer);
/// `task` is read for a page and for a trajectory.
void DeliverRobot(const v1::Answer& answer, const v1::RobotTask& task, const Output& output);

}  // namespace roadmap::cli
