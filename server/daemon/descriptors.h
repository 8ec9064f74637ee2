// Keeps connections from using up the process's file descriptors.
//
// gRPC has no limit on connections, and after one accept that fails it never accepts again. It has
// no hook there either, so linking this file puts a function of ours in front of the C library's
// accept4. That belongs in a program and not in a library.
#pragma once

#include <memory>

#include "server/options.h"
#include "server/telemetry.h"

namespace roadmap::server {

/// Raises the limit on open files as far as it goes, and sets some aside for the store and the
/// workers: a connection that would take one of those is closed at once. It lowers
/// `options.streams` so that other calls can still connect while all streams are open, and
/// `options.idle_seconds` if clients that were refused a stream could soon hold the rest.
/// @throws std::runtime_error if the limit leaves no room for clients.
void BudgetDescriptors(ServerOptions& options, std::shared_ptr<Telemetry> telemetry);

}  // namespace roadmap::server
