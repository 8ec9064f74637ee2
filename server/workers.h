// The threads that take jobs from the store, each with a runner that computes them; one that helps
// with the jobs of other servers; and those that end overdue jobs and expire old ones.
#pragma once

#include <atomic>
#include <stop_token>
#include <thread>
#include <vector>

#include "server/compute/runner.h"
#include "server/options.h"
#include "server/telemetry.h"
#include "server/twin_waits.h"

namespace roadmap::server {

class Workers {
 public:
  /// The arguments must outlive the workers.
  Workers(JobStore& store, const ServerOptions& options, Telemetry& telemetry);
  /// Takes no more jobs, and gives the running ones `drain_seconds`. Those that are still running
  /// go back to the queue or, in a store that ends with the process, are cancelled.
  ~Workers();
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;

  /// False while no regular worker can start its process.
  bool CanRun() const { return options_.workers == 0 || stranded_ < options_.workers; }

 private:
  void Serve(JobStore::Lane lane);
  /// False once no more jobs are to be taken.
  bool AwaitReady(Runner& runner, bool is_regular);
  void Run(Runner& runner, JobStore::Claim claim, JobStore::Lane lane);
  /// The result, unless the job is to be queued again through no fault of its own.
  std::optional<worker::Result> Compute(Runner& runner, JobStore::Claim claim, JobStore::Lane lane);
  void Help();
  void Record(const std::string& id, std::optional<worker::Result> result);
  void EndOverdueWaits();
  void ExpireJobs();
  /// Runs `action`, and returns the refusal that it threw, which is logged.
  template <class Action>
  std::optional<Refusal> Tried(const std::string& id, Action action);

  JobStore& store_;
  const ServerOptions& options_;
  Telemetry& telemetry_;
  TwinWaits twin_waits_;
  std::atomic<int> stranded_ = 0;
  std::stop_source no_more_jobs_;
  std::stop_source time_is_up_;
  std::vector<std::jthread> threads_;
};

}  // namespace roadmap::server
