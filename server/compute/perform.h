// Does what a request asks, on the calling thread: in a worker process, or in the server itself.
#pragma once

#include <functional>
#include <list>
#include <stop_token>
#include <string>

#include "engine/api/engine.h"
#include "roadmap/worker/messages.pb.h"
#include "server/compute/allowance.h"
#include "server/compute/ready_robots.h"

namespace roadmap::server {

void SetAllowance(worker::Request& request, const Allowance& allowance);
Allowance AllowanceOf(const worker::Request& request);

/// For one thread at a time. It keeps the scenes and the robots that were last asked about.
class Performer {
 public:
  /// `emit` may be empty, and `tasks` null.
  worker::Result Perform(const worker::Request& request, const std::stop_token& stop,
                         const std::function<void(v1::Event)>& emit, TaskExchange* tasks);

 private:
  struct Loaded {
    std::string name;
    Scene scene;
    std::size_t bytes;
  };

  /// Null if the scene is neither loaded nor in the query.
  const Scene* SceneFor(const worker::Query& query, const Options& options);
  worker::Result Answer(const worker::Query& query, Options options);

  std::list<Loaded> scenes_;  ///< The most recently used first.
  ReadyRobots robots_;
};

}  // namespace roadmap::server
