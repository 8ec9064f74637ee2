// The lines that gRPC and Protocol Buffers would print in formats of their own.
#pragma once

#include <memory>

#include "server/telemetry.h"

namespace roadmap::server {

/// Sends them to the server's log. If gRPC says that it has stopped accepting connections, which it
/// never takes up again, the process ends with status 1 so as to be started anew.
void RouteLibraryLogs(std::shared_ptr<const Telemetry> telemetry);

}  // namespace roadmap::server
