// What one job or query may use.
#pragma once

#include "engine/runtime/limits.h"

namespace roadmap::server {

struct Allowance {
  int threads = 0;     ///< 0 for one for each processor.
  double seconds = 0;  ///< 0 for no limit.
  Limits limits = {};
  /// Whether a count keeps its scene unasked. The command line's own server is gone too soon for
  /// that.
  bool keeps_scenes = true;
};

}  // namespace roadmap::server
