#include "server/cluster/twins.h"

#include <utility>
#include <vector>

#include "server/cluster/job_record.h"

namespace roadmap::server {

std::optional<cluster::JobRecord> Twins::Answered(const std::string& digest) {
  const auto lock = ledger_.Lock();
  const LedgerEntry* twin = ledger_.mirror().Twin(digest, v1::JOB_STATE_SUCCEEDED);
  return twin != nullptr ? std::optional(twin->job()) : std::nullopt;
}

bool Twins::Copy(const cluster::JobRecord& twin, Holding& holding) {
  try {
    holding.FinishLike(twin);
    return true;
  } catch (const Refusal& refusal) {
    if (refusal.code() == grpc::StatusCode::UNAVAILABLE) throw;
    return false;
  }
}

bool Twins::Share(const cluster::JobRecord& twin, const LedgerEntry& job) {
  const std::shared_ptr<Holding> holding = claims_.Take(job);
  if (!holding) return false;
  try {
    Copy(twin, *holding);
  } catch (const Refusal& refusal) {
    telemetry_.Count("roadmap_store_failures_total", {{"reason", refusal.reason()}});
  }
  claims_.Drop(job.id());
  return true;
}

void Twins::AnswerWaiting(const cluster::JobRecord& job) {
  for (;;) {
    auto lock = ledger_.Lock();
    const LedgerEntry* twin = ledger_.mirror().Twin(job.digest(), v1::JOB_STATE_QUEUED);
    if (twin == nullptr) return;
    const LedgerEntry waiting = *twin;
    lock.unlock();
    if (!Share(job, waiting)) return;
  }
}

}  // namespace roadmap::server
