// Where jobs and queries are computed.
//
// The engine checks its limits between calls into FLINT. One such call can take minutes, and ends
// the process if memory runs out. So the server computes in worker processes, which it can kill and
// which die alone. A program that embeds the server may use threads instead, and accept that risk.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "engine/runtime/task_exchange.h"
#include "roadmap/worker/messages.pb.h"
#include "server/compute/allowance.h"

namespace roadmap::server {

/// Is asked many times a second, on the thread that waits, whether the wait should end.
using Impatience = std::function<bool()>;

struct Errand {
  worker::Request request;  ///< Only its work is set.
  Allowance allowance;
  Impatience is_abandoned;
  std::function<void(v1::Event)> emit = {};  ///< It is not called once `Run` has returned.
  std::shared_ptr<TaskExchange> tasks = nullptr;
};

/// Runs one errand at a time, for one thread at a time.
class Runner {
 public:
  virtual ~Runner() = default;

  /// For the log: the id of its process, or "thread".
  virtual std::string Name() const = 0;
  /// Begins to get ready, and returns at once.
  virtual void WarmUp() {}
  /// Waits until an errand could begin at once. False if it gave up.
  /// @throws Refusal if no process can be started.
  virtual bool Prepare(const Impatience& gives_up) = 0;
  /// Whatever the engine is doing, this returns a moment after the errand is abandoned or its time
  /// is up, with a failure of that kind. It prepares if need be, and throws only what that does.
  virtual worker::Result Run(Errand errand) = 0;
};

/// `command` is a program's path and then its arguments from the 0th on. That program must call
/// `ServeAsWorker`.
std::unique_ptr<Runner> NewProcessRunner(std::vector<std::string> command);
/// An errand that will not stop keeps its thread, and `Prepare` and the destructor wait for it.
std::unique_ptr<Runner> NewThreadRunner();

inline std::unique_ptr<Runner> NewRunner(const std::vector<std::string>& command) {
  return command.empty() ? NewThreadRunner() : NewProcessRunner(command);
}

}  // namespace roadmap::server
