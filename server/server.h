// The whole service: handlers, store and workers, on a port or inside another program.
#pragma once

#include <grpcpp/channel.h>

#include <memory>
#include <vector>

#include "server/options.h"
#include "server/telemetry.h"

namespace roadmap::server {

class Server {
 public:
  /// Serves at once. @throws std::runtime_error if it cannot open its files or listen.
  explicit Server(const ServerOptions& options,
                  std::shared_ptr<Telemetry> telemetry = std::make_shared<Telemetry>());
  ~Server();
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;

  /// Reports itself unhealthy, refuses new jobs, drains the workers and stops serving. The metrics
  /// can be read all through this and after it. The destructor calls it, if nobody has.
  void Stop();

  int port() const;
  std::shared_ptr<grpc::Channel> InProcessChannel();
  std::vector<Metric> Metrics() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// The processors that this process may use, which in a container are fewer than the machine's.
int AvailableProcessors();

}  // namespace roadmap::server
