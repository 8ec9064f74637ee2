// A worker process, as the server sees it.
#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

#include "server/compute/link.h"

namespace roadmap::server {

// A worker's descriptors. Its main thread reads requests and writes reports on the first, while
// another thread reads the second.
inline constexpr int kWorkDescriptor = 0;
inline constexpr int kControlDescriptor = 3;
/// The exit status of a worker that was refused memory.
inline constexpr int kOutOfMemoryStatus = 71;

class ChildProcess {
 public:
  /// Takes the command of `NewProcessRunner`. @throws std::system_error
  explicit ChildProcess(const std::vector<std::string>& command);
  ~ChildProcess() { End(); }
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;

  pid_t id() const { return id_; }
  Link& work() { return *work_; }
  Link& control() { return *control_; }
  bool IsSound() const { return work_->IsSound() && control_->IsSound(); }

  /// Kills it if it still runs, and returns its wait status.
  int End();

 private:
  std::optional<Link> work_;
  std::optional<Link> control_;
  pid_t id_ = 0;
  int status_ = 0;
};

/// Such as "signal 9, Killed".
std::string DeathOf(int wait_status);

}  // namespace roadmap::server
