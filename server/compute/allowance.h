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

/// Whether an answer or a scene may pass between the server and a worker that has this allowance.
/// On its way it is in the two three times over, and that must stay within the worker's limit.
inline bool FitsThroughLink(std::size_t bytes, const Allowance& allowance) {
  return allowance.limits.memory_bytes == 0 || bytes <= allowance.limits.memory_bytes / 3;
}

}  // namespace roadmap::server
