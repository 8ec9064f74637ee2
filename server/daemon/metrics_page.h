// The server's metrics over HTTP, for Prometheus.
#pragma once

#include <memory>
#include <string>

#include "server/server.h"

namespace prometheus {
class Collectable;
class Exposer;
}  // namespace prometheus

namespace roadmap::server {

class MetricsPage {
 public:
  /// Takes the port, and shows nothing yet. @throws std::runtime_error if it cannot listen.
  explicit MetricsPage(const std::string& address);
  ~MetricsPage();

  /// The server must outlive the page.
  void Show(const Server& server);
  int port() const;

 private:
  std::shared_ptr<prometheus::Collectable> source_;
  std::unique_ptr<prometheus::Exposer> exposer_;
};

}  // namespace roadmap::server
