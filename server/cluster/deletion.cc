#include "server/cluster/deletion.h"

#include "server/cluster/blobs.h"
#include "server/cluster/job_record.h"

namespace roadmap::server {
namespace {

void RemoveValues(Ledger& ledger, const LedgerEntry& job) {
  if (MayHaveLitter(job.job())) {
    if (job.job().wants_help()) ledger.RemoveTasks(job.id(), job.job().serial());
    SweepBlobs(ledger.blobs(), job.id());
  } else {
    RemoveBlobsOf(ledger.blobs(), job.job());
  }
  ledger.reserve().NoteDeletion();
}

}  // namespace

void DeleteJob(Ledger& ledger, const LedgerEntry& job, Telemetry& telemetry) {
  const auto delete_record = [&] {
    return ledger.Change(job.key, [&](LedgerEntry& entry) {
      const bool is_there = entry.id() == job.id();
      entry.record.Clear();
      return is_there;
    });
  };
  try {
    if (!delete_record()) return;
  } catch (const Refusal& refusal) {
    if (refusal.reason() != "STORE_FULL") throw;
    // Not even the reserve made room, so the job's own blobs must.
    RemoveValues(ledger, job);
    delete_record();
    return;
  }
  try {
    RemoveValues(ledger, job);
  } catch (const Refusal& refusal) {
    // The job is gone all the same, and the collector will try again.
    telemetry.Warn("values remain", {{"job", job.id()}, {"cause", refusal.what()}});
    telemetry.Count("roadmap_store_failures_total", {{"reason", refusal.reason()}});
  }
}

}  // namespace roadmap::server
