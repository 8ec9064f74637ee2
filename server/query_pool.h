// The runners of queries, which calls take in turn.
#pragma once

#include <condition_variable>
#include <deque>
#include <list>
#include <memory>
#include <mutex>
#include <string>

#include "server/compute/runner.h"
#include "server/options.h"
#include "server/quota.h"

namespace roadmap::server {

/// Safe to share between threads.
class QueryPool {
 public:
  /// The runner goes back when the last copy does.
  using Turn = std::shared_ptr<Runner>;

  explicit QueryPool(const ServerOptions& options);

  /// Waits for a runner, behind all earlier callers that have not used up their share. It prefers
  /// one that has the scene loaded. Null if it gave up.
  Turn Take(const std::string& owner, const std::string& scene_name, const Impatience& gives_up);
  std::size_t running() const { return turns_.held(); }

 private:
  struct Slot {
    std::unique_ptr<Runner> runner;
    std::deque<std::string> scenes = {};  ///< The last few that it was asked about.
  };
  struct Caller {
    explicit Caller(const std::string& name) : owner(name) {}

    const std::string& owner;
    std::condition_variable has_turn;
    Quota::Hold hold;
  };

  void GrantTurns();

  Quota turns_;
  std::mutex mutex_;
  std::list<Slot> idle_;  ///< The most recently used first, so that few processes are ever started.
  std::list<Slot> busy_;
  std::list<Caller> callers_;
};

}  // namespace roadmap::server
