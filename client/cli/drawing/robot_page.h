// One page that shows a robot in its world and plays its motion. It refers to nothing outside.
#pragma once

#include <string>

#include "roadmap/v1/roadmap.pb.h"

namespace roadmap::cli {

/// @pre The answer is the task's plan or its check.
std::string RobotPageOf(const v1::RobotTask& task, const v1::Answer& answer,
                        const std::string& title);

}  // namespace roadmap::cli
