// Gives a job the answer of its twin, an identical job of the same client that has succeeded.
#pragma once

#include <optional>
#include <string>

#include "server/cluster/claims.h"

namespace roadmap::server {

/// Safe to share between threads.
class Twins {
 public:
  Twins(Ledger& ledger, Claims& claims, Telemetry& telemetry)
      : ledger_(ledger), claims_(claims), telemetry_(telemetry) {}

  std::optional<cluster::JobRecord> Answered(const std::string& digest);
  /// Ends a job with copies of its twin's events and answer, so that either can be deleted alone.
  /// False if the twin is gone or damaged, or the copies do not fit.
  bool Copy(const cluster::JobRecord& twin, Holding& holding);
  /// Takes a job only to give it its twin's answer, and leaves it to the queue if that fails.
  /// False if the job could not be taken.
  bool Share(const cluster::JobRecord& twin, const LedgerEntry& job);
  /// Does that for all that wait for this job. If it fails, they take the answer as they come out
  /// of the queue.
  void AnswerWaiting(const cluster::JobRecord& job);

 private:
  Ledger& ledger_;
  Claims& claims_;
  Telemetry& telemetry_;
};

}  // namespace roadmap::server
