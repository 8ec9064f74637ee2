#include "server/workers.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "server/compute/execute.h"
#include "server/pause.h"
#include "server/store/job_rules.h"

namespace roadmap::server {
namespace {

constexpr double kRetrySeconds = 1;
constexpr double kWaitCheckSeconds = 0.1;

/// For the log and the metrics. Only a failure's reason is told: its message may quote the problem.
std::string WordFor(const std::optional<worker::Result>& result) {
  if (!result) return "QUEUED_AGAIN";
  if (result->has_death()) return "WORKER_DIED";
  return result->has_failure() ? result->failure().reason() : "ANSWERED";
}

}  // namespace

template <class Action>
std::optional<Refusal> Workers::Tried(const std::string& id, Action action) {
  try {
    action();
    return std::nullopt;
  } catch (const Refusal& refusal) {
    telemetry_.Warn("store failed", {{"job", id}, {"reason", refusal.reason()}});
    telemetry_.Count("roadmap_store_failures_total", {{"reason", refusal.reason()}});
    return refusal;
  }
}

Workers::Workers(JobStore& store, const ServerOptions& options, Telemetry& telemetry)
    : store_(store), options_(options), telemetry_(telemetry) {
  for (int i = 0; i < options.workers; ++i)
    threads_.emplace_back([this] { Serve(JobStore::Lane::kRegular); });
  if (options.express_seconds > 0 && options.workers > 0)
    threads_.emplace_back([this] { Serve(JobStore::Lane::kExpress); });
  if (options.workers > 0 && store.IsShared()) threads_.emplace_back([this] { Help(); });
  threads_.emplace_back([this] { EndOverdueWaits(); });
  if (options.keep_seconds > 0) threads_.emplace_back([this] { ExpireJobs(); });
}

Workers::~Workers() {
  no_more_jobs_.request_stop();
  const std::jthread timer([this](const std::stop_token& has_drained) {
    Pause(options_.drain_seconds, has_drained);
    time_is_up_.request_stop();
  });
  threads_.clear();
}

bool Workers::AwaitReady(Runner& runner, bool is_regular) {
  const std::stop_token stop = no_more_jobs_.get_token();
  const int count = is_regular ? 1 : 0;
  for (int counted = 0;; Pause(kRetrySeconds, stop)) {
    try {
      const bool is_ready =
          !stop.stop_requested() && runner.Prepare([&] { return stop.stop_requested(); });
      stranded_ -= counted;
      return is_ready;
    } catch (const Refusal& refusal) {
      telemetry_.Warn("no worker", {{"cause", refusal.what()}});
      stranded_ += count - std::exchange(counted, count);
    }
  }
}

void Workers::Serve(JobStore::Lane lane) {
  const std::stop_token stop = no_more_jobs_.get_token();
  const std::unique_ptr<Runner> runner = NewRunner(options_.worker_command);
  while (AwaitReady(*runner, lane == JobStore::Lane::kRegular)) {
    std::optional<JobStore::Claim> claim;
    if (Tried("", [&] { claim = store_.ClaimNext(lane, stop); })) Pause(kRetrySeconds, stop);
    if (claim) Run(*runner, std::move(*claim), lane);
  }
}

void Workers::Run(Runner& runner, JobStore::Claim claim, JobStore::Lane lane) {
  const std::string id = claim.job.id();
  const auto start = std::chrono::steady_clock::now();
  std::optional<worker::Result> result;
  try {
    // Its process may have died while it waited for the job, and the log should name the new one.
    runner.Prepare([&] { return time_is_up_.stop_requested(); });
    telemetry_.Log("started", {{"job", id},
                               {"command", v1::Command_Name(claim.job.spec().command())},
                               {"worker", runner.Name()}});
    result = Compute(runner, std::move(claim), lane);
  } catch (const std::exception& error) {
    // The server lacks a process, a thread or memory, which may pass.
    telemetry_.Warn("no worker", {{"job", id}, {"cause", error.what()}});
    Pause(kRetrySeconds, time_is_up_.get_token());
  }
  const double seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  if (result && result->has_death()) {
    telemetry_.Warn("worker died", {{"job", id}, {"cause", result->death()}});
    telemetry_.Count("roadmap_worker_deaths_total", {});
  }
  const std::string word = WordFor(result);
  telemetry_.Log("ended", {{"job", id}, {"result", word}, {"seconds", std::to_string(seconds)}});
  telemetry_.Count("roadmap_runs_total", {{"result", word}});
  telemetry_.Count("roadmap_run_seconds_total", {}, seconds);
  Record(id, std::move(result));
}

std::optional<worker::Result> Workers::Compute(Runner& runner, JobStore::Claim claim,
                                               JobStore::Lane lane) {
  const std::string& id = claim.job.id();
  std::string stage;
  Errand errand{
      .request = {},
      .allowance = options_.job,
      .is_abandoned =
          [&] { return claim.cancellation.stop_requested() || time_is_up_.stop_requested(); },
      // An event that cannot be stored gets no number, so no watcher sees a gap.
      .emit =
          [&](v1::Event event) {
            if (event.has_progress()) stage = event.progress().stage();
            Tried(id, [&] { store_.Append(id, std::move(event)); });
          },
      .tasks = std::move(claim.tasks)};
  Allowance& allowance = errand.allowance;
  const std::optional<double> limit = SecondsFor(claim.job.spec().options(), allowance);
  if (limit > 0) allowance.seconds = std::max(*limit - twin_waits_.SecondsWaited(id), 1e-3);
  const bool is_express = lane == JobStore::Lane::kExpress;
  const bool is_hurried =
      is_express && (allowance.seconds == 0 || allowance.seconds > options_.express_seconds);
  if (is_hurried) allowance.seconds = options_.express_seconds;
  if (is_express) allowance.limits.memory_bytes = ShortWorkMemory(options_);
  const bool is_cramped = allowance.limits.memory_bytes != options_.job.limits.memory_bytes;
  errand.request.mutable_job()->Swap(claim.job.mutable_spec());

  worker::Result result = runner.Run(std::move(errand));
  const v1::FailureKind kind = result.failure().kind();
  if ((is_hurried && kind == v1::FAILURE_KIND_TIMEOUT) ||
      (is_cramped && result.failure().reason() == "MEMORY_LIMIT") ||
      (kind == v1::FAILURE_KIND_CANCELLED && !claim.cancellation.stop_requested() &&
       store_.IsDurable())) {
    return std::nullopt;
  }
  // The engine knows only of the time that was left.
  if (kind == v1::FAILURE_KIND_TIMEOUT && limit)
    *result.mutable_failure() = TimeLimitFailure(*limit, result.proved());
  if ((kind == v1::FAILURE_KIND_TIMEOUT || kind == v1::FAILURE_KIND_LIMIT) && !stage.empty())
    *result.mutable_failure()->mutable_message() += " (at the stage '" + stage + "')";
  return result;
}

void Workers::Help() {
  const std::stop_token stop = no_more_jobs_.get_token();
  const std::unique_ptr<Runner> runner = NewRunner(options_.worker_command);
  while (AwaitReady(*runner, false)) {
    std::optional<JobStore::Claim> claim;
    Tried("", [&] { claim = store_.NextToHelp(stop); });
    if (!claim) continue;
    telemetry_.Log("helping", {{"job", claim->job.id()}});
    Errand errand{.request = {},
                  .allowance = options_.job,
                  .is_abandoned =
                      [&] { return claim->cancellation.stop_requested() || stop.stop_requested(); },
                  .tasks = std::move(claim->tasks)};
    errand.request.mutable_job()->Swap(claim->job.mutable_spec());
    try {
      // Only the tasks count. The outcome is for the job's holder to find and to publish.
      runner->Run(std::move(errand));
    } catch (const std::exception& error) {
      telemetry_.Warn("no worker", {{"job", claim->job.id()}, {"cause", error.what()}});
    }
  }
}

void Workers::Record(const std::string& id, std::optional<worker::Result> result) {
  Outcome outcome;
  if (result && result->has_failure()) outcome = result->failure();
  if (result && result->has_answer())
    outcome = Success{std::move(*result->mutable_answer()), std::move(*result->mutable_scene())};
  const auto write = [&] {
    if (!result) return store_.Release(id);
    result->has_death() ? store_.NoteCrash(id, result->death()) : store_.Finish(id, outcome);
  };
  for (bool has_shrunk = false; const std::optional<Refusal> refusal = Tried(id, write);) {
    // What does not fit must not hold a worker for ever. The store keeps room for a short failure.
    if (refusal->reason() == "STORE_FULL" && !std::exchange(has_shrunk, true)) {
      outcome = FailureWith(v1::FAILURE_KIND_LIMIT, refusal->reason(), refusal->what());
    } else if (!Pause(kRetrySeconds, time_is_up_.get_token())) {
      return;
    }
  }
}

void Workers::EndOverdueWaits() {
  while (Pause(kWaitCheckSeconds, no_more_jobs_.get_token())) {
    Tried("", [&] {
      for (const JobStore::Waiter& waiter : twin_waits_.Overdue(store_.Waiters()))
        store_.Abort(waiter.key, TimeLimitFailure(waiter.timeout_seconds));
    });
  }
}

void Workers::ExpireJobs() {
  do {
    Tried("", [&] { store_.Expire(std::chrono::duration<double>(options_.keep_seconds)); });
  } while (Pause(std::clamp(options_.keep_seconds / 4, 0.05, 60.0), no_more_jobs_.get_token()));
}

}  // namespace roadmap::server
