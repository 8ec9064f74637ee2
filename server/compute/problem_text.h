// A job's problem as one text, whichever fields state it.
#pragma once

#include <string>

#include "roadmap/v1/roadmap.pb.h"

namespace roadmap::server {

/// @throws Error if the program or a family of points is malformed.
std::string ProblemText(const v1::JobSpec& spec);

}  // namespace roadmap::server
