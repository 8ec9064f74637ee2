// Holds a job to its time limit while it waits for the answer of an identical one, its twin.
//
// That wait stands in for running, so it counts as running time. Time in the queue does not.
#pragma once

#include <chrono>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "server/store/job_store.h"

namespace roadmap::server {

/// Safe to share between threads.
class TwinWaits {
 public:
  /// Takes those that wait now, and returns the ones whose time is up. Call it often.
  std::vector<JobStore::Waiter> Overdue(const std::vector<JobStore::Waiter>& waiters);
  /// For how many seconds the job has waited, if it did so until a moment ago.
  double SecondsWaited(const std::string& id) const;

 private:
  using Clock = std::chrono::steady_clock;
  struct Wait {
    Clock::time_point first;
    Clock::time_point last;
  };

  mutable std::mutex mutex_;
  std::map<std::string, Wait> waits_;
};

}  // namespace roadmap::server
