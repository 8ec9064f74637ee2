// What one replica works on, and what it should take next.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <stop_token>
#include <string>
#include <vector>

#include "server/cluster/holding.h"
#include "server/cluster/shared_tasks.h"
#include "server/store/job_store.h"
#include "server/store/turns.h"

namespace roadmap::server {

/// Safe to share between threads. Its state is under the ledger's lock.
class Claims {
 public:
  Claims(Ledger& ledger, const StoreLimits& limits, Telemetry& telemetry)
      : ledger_(ledger), limits_(limits), telemetry_(telemetry), turns_(limits) {}

  /// Is told of each new record, with the lock held.
  void Notice(const LedgerEntry& entry);

  /// Waits for a job whose turn it is in the lane, and takes it. Null on `stop`.
  std::shared_ptr<Holding> TakeNext(JobStore::Lane lane, const std::stop_token& stop);
  /// Null if the job has changed since, or is held here already.
  std::shared_ptr<Holding> Take(const LedgerEntry& job);
  std::shared_ptr<TaskExchange> TasksOf(const std::shared_ptr<Holding>& holding);
  /// Null unless the job is held here.
  std::shared_ptr<Holding> Find(const std::string& id);
  /// If its record still names this replica, the next round queues the job again.
  void Drop(const std::string& id);

  /// Waits until this replica is idle and another's job wants help. It offers each job once.
  /// The claim's job has no problem yet.
  std::optional<JobStore::Claim> NextToHelp(const std::stop_token& stop);

  /// Sends heartbeats, and queues or fails the jobs whose leases have lapsed. @throws Refusal
  void Maintain();

 private:
  const LedgerEntry* FirstIn(const Mirror::Queue& queue, JobStore::Lane lane) const;
  const LedgerEntry* NextFor(JobStore::Lane lane) const;
  const LedgerEntry* NextWantingHelp() const;
  std::shared_ptr<TaskExchange> Join(SharedTasks::Part part);
  void TakeOver(const LedgerEntry& job);

  Ledger& ledger_;
  StoreLimits limits_;
  Telemetry& telemetry_;
  Turns turns_;
  std::map<std::string, std::shared_ptr<Holding>> holdings_;  ///< By id.
  std::vector<std::weak_ptr<SharedTasks>> tasks_;
  /// The running jobs that were offered for help, by key; each is signalled when its run ends.
  std::map<std::string, std::stop_source> helped_;
  int idle_regulars_ = 0;
};

}  // namespace roadmap::server
