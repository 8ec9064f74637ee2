// What one job or query may use.
#pragma once

#include "engine/runtime/limits.h"

namespace roadmap::server {

struct Allowance {
  int threads = 0;     ///< 0 for one for each processor.
  double seconds = 0;  ///< 0 for no limit.
  Limits limits = {};
};

}  // namespace roadmap::server
