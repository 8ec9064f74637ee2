#include "server/daemon/descriptors.h"

#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <climits>
#include <stdexcept>

namespace roadmap::server {
namespace {

constexpr int kSetAside = 32;
/// Two links, and their other ends while it starts.
constexpr int kSetAsideForWorker = 4;
constexpr int kLeastForClients = 32;
constexpr int kIdleSecondsIfScarce = 2;

/// The system gives out the lowest free number, so one this high means that so many are open.
int first_set_aside = INT_MAX;
/// Never freed, because gRPC's threads outlive `main`.
const std::shared_ptr<Telemetry>* refusal_log = nullptr;

void NoteRefusedConnection() {
  static std::atomic<std::uint64_t> count = 0;
  if (refusal_log == nullptr) return;
  (*refusal_log)->Count("roadmap_connections_refused_total", {});
  if (count++ % 1000 == 0) (*refusal_log)->Warn("connections refused: too many are open");
}

int AcceptWithinBudget(int listener, sockaddr* peer, socklen_t* size, int flags) {
  for (;;) {
    const auto connection = static_cast<int>(syscall(SYS_accept4, listener, peer, size, flags));
    if (connection >= first_set_aside) {
      close(connection);
      NoteRefusedConnection();
    } else if (connection >= 0) {
      return connection;
    } else if (errno == EMFILE || errno == ENFILE || errno == ENOBUFS || errno == ENOMEM) {
      NoteRefusedConnection();
      // gRPC then waits for the next connection, and takes this one with it.
      errno = EAGAIN;
      return -1;
    } else if (errno != ECONNABORTED && errno != EPROTO) {
      return -1;
    }
  }
}

}  // namespace

void BudgetDescriptors(ServerOptions& options, std::shared_ptr<Telemetry> telemetry) {
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  if (const rlimit raised{files.rlim_max, files.rlim_max}; setrlimit(RLIMIT_NOFILE, &raised) == 0)
    files = raised;
  // The express lane and the helper have a process each.
  const int set_aside = kSetAside + kSetAsideForWorker * (options.workers + options.queries + 2);
  first_set_aside = static_cast<int>(std::min<rlim_t>(files.rlim_cur, INT_MAX)) - set_aside;
  // What the server has open already takes low numbers, so its part is counted on both sides.
  const int for_clients = first_set_aside - set_aside;
  if (for_clients < kLeastForClients) {
    throw std::runtime_error("the limit of " + std::to_string(files.rlim_cur) +
                             " open files leaves no room for clients; raise it (ulimit -n)");
  }
  if (for_clients / 4 < options.streams) options.idle_seconds = kIdleSecondsIfScarce;
  options.streams = std::min(options.streams, for_clients / 4 * 3);
  refusal_log = new std::shared_ptr<Telemetry>(std::move(telemetry));
}

}  // namespace roadmap::server

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): glibc's are reserved names.
extern "C" int accept4(int listener, sockaddr* peer, socklen_t* size, int flags) {
  return roadmap::server::AcceptWithinBudget(listener, peer, size, flags);
}
