// The server program.
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <malloc.h>

#include <csignal>
#include <cstdlib>
#include <iostream>
#include <optional>
#include <string_view>
#include <thread>

#include "proto/wire.h"
#include "server/cluster/nats_job_store.h"
#include "server/compute/worker_main.h"
#include "server/daemon/counted_memory.h"
#include "server/daemon/descriptors.h"
#include "server/daemon/library_logs.h"
#include "server/daemon/metrics_page.h"
#include "server/daemon/settings.h"
#include "server/memory_budget.h"
#include "server/pause.h"

namespace roadmap::server {
namespace {

/// After the drain, for a store that does not answer or a thread that will not stop.
constexpr double kLastSeconds = 1.7;
constexpr double kEchoSeconds = 0.1;

void RequireNoWiderThanService(const std::string& flag, const std::string& address,
                               const ServerOptions& server) {
  if (!address.empty() && !wire::IsLoopback(address) && !server.security.insecure &&
      wire::IsLoopback(server.listen)) {
    throw std::runtime_error(flag + " " + address +
                             " is open to other machines, and the service is not; pass --insecure");
  }
}

std::string WithPort(const std::string& address, int port) {
  if (address.starts_with("unix:")) return address;
  return address.substr(0, address.rfind(':') + 1) + std::to_string(port);
}

/// Returns those that ask the server to stop.
sigset_t PrepareSignals() {
  // Blocked before any thread starts, so that only sigwait sees them.
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  // A closed log or a limit on file size must give an error, not end the process.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // If this were ignored, as a launcher may leave it, nobody would learn how a worker ended.
  std::signal(SIGCHLD, SIG_DFL);
  return signals;
}

void LogLimits(const Settings& settings, const ServerOptions& options, const Telemetry& telemetry) {
  const auto megabytes = [](std::size_t bytes) { return std::to_string(bytes >> 20); };
  telemetry.Log("limits", {{"memory_mb", megabytes(settings.memory_budget)},
                           {"job_memory_mb", megabytes(options.job.limits.memory_bytes)},
                           {"query_memory_mb", megabytes(ShortWorkMemory(options))},
                           {"message_mb", megabytes(options.message_bytes)},
                           {"queries", std::to_string(options.queries)},
                           {"streams", std::to_string(options.streams)}});
  if (settings.memory_allowed > settings.memory_budget)
    telemetry.Warn("jobs and queries together may take more than --memory-mb");
  if (options.message_bytes > MessageBytesWithin(options) ||
      options.streams > StreamsWithin(options, !settings.cluster.urls.empty()))
    telemetry.Warn(
        "--max-message-mb or --max-streams lets the server pass its part of --memory-mb");
  if (options.streams < settings.server.streams)
    telemetry.Warn("the limit on open files allows fewer streams than --max-streams");
}

void Serve(const Settings& settings, const std::shared_ptr<Telemetry>& telemetry) {
  RequireNoWiderThanService("--metrics", settings.metrics, settings.server);
  RequireNoWiderThanService("--probes", settings.server.probes, settings.server);
  const sigset_t signals = PrepareSignals();
  if (settings.server.worker_command.empty()) {
    CountArithmeticMemory();
  } else {
    // Each of glibc's many arenas would keep what its largest call once took.
    mallopt(M_ARENA_MAX, 2);
  }
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  RouteLibraryLogs(telemetry);
  ServerOptions options = settings.server;
  BudgetDescriptors(options, telemetry);
  LogLimits(settings, options, *telemetry);
  if (!settings.cluster.urls.empty()) {
    options.open_store = [&] {
      return OpenNatsJobStore(settings.cluster, options.store, *telemetry);
    };
  }

  std::jthread last_resort;
  std::optional<Server> server;
  // Its port is taken before any job starts.
  std::optional<MetricsPage> page;
  if (!settings.metrics.empty()) page.emplace(settings.metrics);
  server.emplace(options, telemetry);
  if (page) {
    page->Show(*server);
    telemetry->Log("metrics on " + WithPort(settings.metrics, page->port()));
  }
  telemetry->Log("listening on " + WithPort(options.listen, server->port()));
  int received = 0;
  sigwait(&signals, &received);
  telemetry->Log("draining");
  last_resort = std::jthread([&](const std::stop_token& has_stopped) {
    // A second signal ends the process at once, unless it is an echo of the first: some launchers
    // signal both the program and its group.
    Pause(kEchoSeconds, has_stopped);
    for (const timespec no_wait{}; sigtimedwait(&signals, nullptr, &no_wait) > 0;) continue;
    pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
    if (!Pause(options.drain_seconds + kLastSeconds - kEchoSeconds, has_stopped)) return;
    telemetry->Warn("stopped without waiting any longer");
    std::_Exit(0);
  });
  server->Stop();
}

int Main(int argc, char** argv) {
  if (argc == 2 && argv[1] == std::string_view(kWorkerArgument)) {
    CountArithmeticMemory(EndForLackOfMemory);
    ServeAsWorker();
  }
  const auto read = ReadSettings(argc, argv);
  if (const int* status = std::get_if<int>(&read)) return *status;
  const auto& settings = std::get<Settings>(read);
  const bool in_json = settings.log_format == "json";
  const auto telemetry = std::make_shared<Telemetry>(in_json);
  try {
    Serve(settings, telemetry);
  } catch (const std::exception& error) {
    if (!in_json) throw;
    telemetry->Warn("cannot start", {{"cause", error.what()}});
    return 2;
  }
  telemetry->Log("stopped");
  return 0;
}

}  // namespace
}  // namespace roadmap::server

int main(int argc, char** argv) {
  try {
    return roadmap::server::Main(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "roadmapd: " << error.what() << '\n';
    return 2;
  }
}
