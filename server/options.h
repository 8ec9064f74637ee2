// The server's settings. docs/operating.md explains each.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "server/compute/allowance.h"
#include "server/store/job_store.h"

namespace roadmap::server {

struct SecurityOptions {
  std::string certificate_file = {};
  std::string key_file = {};
  std::string client_ca_file = {};  ///< Clients must show a certificate that this signed.
  std::string tokens_file = {};     ///< A name and a token on each line.
  bool insecure = false;            ///< Leave to listen beyond loopback without the above.
};

struct ServerOptions {
  /// HOST:PORT, where port 0 picks a free one. Empty to serve in-process channels only.
  std::string listen = {};
  std::string probes = {};  ///< HOST:PORT for health checks without TLS, or empty.
  std::string data = {};    ///< The store's directory. Empty to keep jobs in memory.
  int workers = 1;          ///< Jobs that run at once.
  /// While all workers are busy, one more tries each waiting job for this long. 0 for none.
  double express_seconds = 0;
  Allowance job = {};
  double query_seconds = 0;
  double keep_seconds = 0;   ///< After a job ends; 0 for ever.
  double drain_seconds = 0;  ///< For running jobs, when the server stops.
  std::size_t message_bytes = 64 << 20;
  int streams = 1000;  ///< Watches and queries at once.
  StoreLimits store = {};
  SecurityOptions security = {};
  /// If set, it stands in for the SQLite store in `data`.
  std::function<std::unique_ptr<JobStore>()> open_store = {};
  /// How to start a worker process, as `NewProcessRunner` takes it. Empty to compute in threads.
  std::vector<std::string> worker_command = {};
  int queries = 4;                     ///< That compute at once.
  std::size_t query_memory_bytes = 0;  ///< Also for the express lane; 0 for as much as a job has.
  /// What the server's own process should keep within. See `OwnQuarter`.
  std::size_t own_memory_bytes = std::size_t{4} << 30;
  // One client's shares. 0 is the whole if there is one client, and otherwise a part of it.
  int client_streams = 0;
  int client_queries = 0;
  std::size_t client_quarter_bytes = 0;  ///< Of the calls in hand, and of the unsent answers.
  int idle_seconds = 300;                ///< After which a connection without calls is closed.
};

/// The limit for a query or an express try; 0 for none.
inline std::size_t ShortWorkMemory(const ServerOptions& options) {
  const auto [less, more] =
      std::minmax(options.job.limits.memory_bytes, options.query_memory_bytes);
  return less > 0 ? less : more;
}

/// A problem is in memory so many times over while it is digested and stored.
inline constexpr std::size_t kCopiesOfSubmission = 3;

/// The server's own memory has four equal parts: for requests that are being received, for calls in
/// hand, for the piece that each stream holds, and for answers that wait whole for their readers.
inline std::size_t OwnQuarter(const ServerOptions& options) { return options.own_memory_bytes / 4; }

}  // namespace roadmap::server
