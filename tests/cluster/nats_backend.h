// Job stores in the test's own process, on real NATS servers.
#pragma once

#include "server/cluster/nats_job_store.h"
#include "tests/cluster/nats_servers.h"
#include "tests/server/store_fixture.h"

namespace roadmap::testing {

inline constexpr double kShortLease = 0.4;
inline constexpr double kEndlessLease = 3600;

class NatsBackend final : public StoreBackend {
 public:
  explicit NatsBackend(int nodes = 1, std::vector<std::string> flags = {})
      : nats(nodes, std::move(flags)) {}

  std::unique_ptr<JobStore> Open(const server::StoreLimits& limits) override {
    std::unique_ptr<JobStore> store = Join(kShortLease, limits);
    Await("leases to lapse", [&] { return store->CurrentLoad().running == 0; });
    return store;
  }

  std::unique_ptr<JobStore> Join(double lease, const server::StoreLimits& limits = {}) {
    std::unique_ptr<JobStore> store =
        server::OpenNatsJobStore({.urls = nats.Urls(), .lease_seconds = lease}, limits, telemetry);
    Await("the store", [&] { return StoreRefusalOf([&] { store->CurrentLoad(); }).empty(); });
    return store;
  }

  NatsServers nats;
  server::Telemetry telemetry;
};

}  // namespace roadmap::testing
