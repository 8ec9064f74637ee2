#include "server/server.h"

#include <grpcpp/generic/async_generic_service.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>
#include <sched.h>

#include <algorithm>
#include <chrono>
#include <optional>
#include <stdexcept>

#include "server/pause.h"
#include "server/service.h"
#include "server/store/sqlite_job_store.h"
#include "server/workers.h"

namespace roadmap::server {
namespace {

constexpr std::chrono::milliseconds kShutdownGrace{500};
/// A name for health checks that does not depend on the store, which a restart would not mend.
constexpr const char* kLivenessService = "liveness";

constexpr double kHealthCheckSeconds = 0.1;
/// What a request has beside its problem or its scene, which may have the whole stated size.
constexpr std::size_t kEnvelopeBytes = 64 << 10;

ServerOptions Completed(ServerOptions options, const Access& access) {
  if (options.job.threads == 0) options.job.threads = AvailableProcessors();
  if (!access.HasSeveralClients()) return options;
  const auto share = [](auto& own, auto whole, int parts) {
    if (own == 0) own = (whole + parts - 1) / parts;
  };
  share(options.store.client_queued_jobs, options.store.queued_jobs, 4);
  share(options.client_streams, options.streams, 4);
  share(options.client_queries, options.queries, 2);
  share(options.client_quarter_bytes, OwnQuarter(options), 4);
  return options;
}

std::unique_ptr<grpc::Server> Started(grpc::ServerBuilder& builder, const std::string& address) {
  // By default gRPC shares a busy port with its other server, and each gets some of the calls.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  std::unique_ptr<grpc::Server> server = builder.BuildAndStart();
  if (!server) {
    throw std::runtime_error(
        "cannot listen on " + address +
        "; check the address, that the port is free, and any certificate and key");
  }
  server->GetHealthCheckService()->SetServingStatus(kLivenessService, true);
  return server;
}

}  // namespace

int AvailableProcessors() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

struct Server::Parts {
  Parts(const ServerOptions& given, std::shared_ptr<Telemetry> shared)
      : telemetry(std::move(shared)),
        access(given.security, given.listen),
        options(Completed(given, access)) {}

  void CheckHealth() {
    const JobStore::Health now = store->CurrentHealth();
    const bool is_full = now == JobStore::Health::kFull;
    if (is_full != store_is_full.exchange(is_full))
      is_full ? telemetry->Warn("store is full") : telemetry->Log("store is no longer full");
    SetReady(now == JobStore::Health::kSound && workers->CanRun());
  }

  void SetReady(bool is_ready) {
    if (std::exchange(readiness, is_ready) == is_ready) return;
    for (const grpc::Server* each : {server.get(), probes.get()}) {
      if (each == nullptr) continue;
      for (const char* name : {"", v1::RoadmapService::service_full_name()})
        each->GetHealthCheckService()->SetServingStatus(name, is_ready);
    }
  }

  std::shared_ptr<Telemetry> telemetry;
  Access access;
  ServerOptions options;
  std::unique_ptr<JobStore> store =
      options.open_store ? options.open_store() : OpenSqliteJobStore(options.data, options.store);
  Service service{*store, access, options, *telemetry};
  int port = 0;
  std::unique_ptr<grpc::Server> server = nullptr;
  grpc::CallbackGenericService no_service = {};  ///< gRPC will not serve health alone.
  std::unique_ptr<grpc::Server> probes = nullptr;
  std::optional<Workers> workers = std::nullopt;
  std::optional<bool> readiness;
  std::atomic<bool> store_is_full = false;
  std::jthread health_checker;
};

Server::Server(const ServerOptions& options, std::shared_ptr<Telemetry> telemetry)
    : parts_(std::make_unique<Parts>(options, std::move(telemetry))) {
  grpc::EnableDefaultHealthCheckService(true);
  grpc::ServerBuilder builder;
  builder.RegisterService(&parts_->service);
  builder.SetMaxReceiveMessageSize(static_cast<int>(options.message_bytes + kEnvelopeBytes));
  // Beyond this, gRPC slows its peers down and then drops requests that are half received.
  builder.SetResourceQuota(
      grpc::ResourceQuota().Resize(std::max(OwnQuarter(options), 3 * options.message_bytes)));
  // A connection without calls holds a descriptor. Its client connects again when it has one.
  builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_IDLE_MS, 1000 * options.idle_seconds);
  builder.AddChannelArgument(GRPC_ARG_SERVER_HANDSHAKE_TIMEOUT_MS, 20'000);
  // Both ends ping, to free the streams of a peer that vanished.
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 10'000);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, 120'000);
  if (!options.listen.empty()) {
    builder.AddListeningPort(options.listen, parts_->access.credentials(), &parts_->port);
  }
  parts_->server = Started(builder, options.listen);
  if (!options.probes.empty()) {
    grpc::ServerBuilder probes;
    probes.RegisterCallbackGenericService(&parts_->no_service);
    probes.AddListeningPort(options.probes, grpc::InsecureServerCredentials());
    parts_->probes = Started(probes, options.probes);
  }
  parts_->workers.emplace(*parts_->store, parts_->options, *parts_->telemetry);
  parts_->CheckHealth();
  parts_->health_checker = std::jthread([this](const std::stop_token& stop) {
    while (Pause(kHealthCheckSeconds, stop)) parts_->CheckHealth();
  });
}

Server::~Server() { Stop(); }

void Server::Stop() {
  if (!parts_->workers) return;
  parts_->health_checker = {};
  parts_->SetReady(false);
  parts_->service.Drain();
  parts_->workers.reset();
  parts_->service.Close();
  const auto deadline = std::chrono::system_clock::now() + kShutdownGrace;
  parts_->server->Shutdown(deadline);
  if (parts_->probes) parts_->probes->Shutdown(deadline);
}

int Server::port() const { return parts_->port; }

std::shared_ptr<grpc::Channel> Server::InProcessChannel() {
  return parts_->server->InProcessChannel({});
}

std::vector<Metric> Server::Metrics() const {
  std::vector<Metric> metrics = parts_->telemetry->Counters();
  const auto gauge = [&](const char* name, auto value, Fields labels = {}) {
    metrics.push_back({name, std::move(labels), static_cast<double>(value)});
  };
  gauge("roadmap_workers", parts_->options.workers);
  gauge("roadmap_streams", parts_->service.open_streams());
  gauge("roadmap_queries", parts_->service.running_queries());
  gauge("roadmap_call_bytes", parts_->service.bytes_in_hand());
  gauge("roadmap_store_full", parts_->store_is_full.load());
  try {
    const JobStore::Load load = parts_->store->CurrentLoad();
    gauge("roadmap_jobs", load.queued, {{"state", "queued"}});
    gauge("roadmap_jobs", load.running, {{"state", "running"}});
  } catch (const Refusal& refusal) {
    parts_->telemetry->Count("roadmap_store_failures_total", {{"reason", refusal.reason()}});
  }
  return metrics;
}

}  // namespace roadmap::server
