// Removes what a replica left behind when it died in the middle of a submission or a deletion.
//
// Such values have the id of no job. So has the problem of a submission that is under way, which is
// why an id must be found without a job twice, a grace period apart.
#pragma once

#include <set>
#include <stop_token>
#include <string>
#include <thread>

#include "server/cluster/ledger.h"
#include "server/telemetry.h"

namespace roadmap::server {

/// The grace period, in leases. A submission that takes half as long must check its problem.
inline constexpr int kLeasesOfGrace = 30;

class Collector {
 public:
  /// Looks at once, and then from time to time. The arguments must outlive it.
  Collector(Ledger& ledger, Telemetry& telemetry);

 private:
  void Run(const std::stop_token& stop);
  void Look(const std::stop_token& stop);

  Ledger& ledger_;
  Telemetry& telemetry_;
  // The ids that the last look found: of blobs without a job, and of tasks without a live one.
  std::set<std::string> stray_blobs_;
  std::set<std::string> stray_tasks_;
  std::jthread thread_;
};

}  // namespace roadmap::server
