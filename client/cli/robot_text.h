// Robots' tasks and answers as people read them.
#pragma once

#include <ostream>
#include <string>

#include "roadmap/v1/roadmap.pb.h"

namespace roadmap::cli {

/// The answer in one line. @pre It is a plan, a check or a certificate, here and in the next.
std::string HeadlineOf(const v1::Answer& answer);
void PrintRobotAnswer(const v1::Answer& answer, std::ostream& out);

void PrintRobotTask(const v1::RobotTask& task, std::ostream& out);

}  // namespace roadmap::cli
