// roadmapd's settings, from flags, a file and the environment, in that order of precedence.
#pragma once

#include <string>
#include <variant>

#include "server/cluster/options.h"
#include "server/options.h"

namespace roadmap::server {

/// The one argument with which roadmapd starts itself as a worker process.
inline constexpr const char* kWorkerArgument = "--serve-as-worker";

struct Settings {
  ServerOptions server;
  std::string metrics;  ///< HOST:PORT, or empty.
  std::string log_format = "text";
  ClusterOptions cluster = {};  ///< Without URLs, the server stands alone.
  std::size_t memory_budget = 0;
  std::size_t memory_allowed = 0;  ///< By all limits together; SIZE_MAX if one is missing.
};

/// The settings, or the exit status after help or an error was printed.
std::variant<Settings, int> ReadSettings(int argc, char** argv);

}  // namespace roadmap::server
