#include "server/cluster/collector.h"

#include <utility>

#include "server/cluster/blobs.h"
#include "server/pause.h"
#include "server/store/job_rules.h"

namespace roadmap::server {
namespace {

/// A look lists every key, so it is rare while it finds nothing.
constexpr int kLeasesBetweenLooks = 360;

}  // namespace

Collector::Collector(Ledger& ledger, Telemetry& telemetry)
    : ledger_(ledger),
      telemetry_(telemetry),
      thread_([this](const std::stop_token& stop) { Run(stop); }) {}

void Collector::Run(const std::stop_token& stop) {
  const double lease = std::chrono::duration<double>(ledger_.lease()).count();
  for (int leases = 0; Pause(leases * lease, stop);) {
    leases = kLeasesOfGrace;
    try {
      Look(stop);
      if (stray_blobs_.empty() && stray_tasks_.empty()) leases = kLeasesBetweenLooks;
    } catch (const Refusal& refusal) {
      telemetry_.Count("roadmap_store_failures_total", {{"reason", refusal.reason()}});
    }
  }
}

void Collector::Look(const std::stop_token& stop) {
  ledger_.RequireReachable();
  std::set<std::string> blobs = ledger_.blobs().WordsAfter("");
  std::set<std::string> tasks = ledger_.JobsWithTasks();
  blobs.erase(std::string(kReserveStem));
  ledger_.Sync();
  {
    const auto lock = ledger_.Lock();
    // Otherwise the mirror may be starting afresh, and lack every job.
    ledger_.RequireReachable();
    const Mirror& mirror = ledger_.mirror();
    std::erase_if(blobs, [&](const std::string& id) { return mirror.Job(id) != nullptr; });
    std::erase_if(tasks, [&](const std::string& id) {
      return mirror.Job(id) != nullptr && !HasEnded(mirror.Job(id)->state());
    });
  }
  const auto collect = [&](std::set<std::string>& strays, const std::set<std::string>& before,
                           const auto& remove) {
    std::erase_if(strays, [&](const std::string& id) {
      if (!before.contains(id) || stop.stop_requested()) return false;
      remove(id);
      telemetry_.Log("collected", {{"job", id}});
      return true;
    });
  };
  collect(tasks, stray_tasks_, [&](const std::string& id) { ledger_.RemoveTasks(id, 0); });
  collect(blobs, stray_blobs_, [&](const std::string& id) { SweepBlobs(ledger_.blobs(), id); });
  stray_tasks_ = std::move(tasks);
  stray_blobs_ = std::move(blobs);
}

}  // namespace roadmap::server
