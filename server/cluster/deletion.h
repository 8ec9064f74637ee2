// Deletes a job that has ended: first its record, and then the values that it referred to.
#pragma once

#include "server/cluster/ledger.h"

namespace roadmap::server {

/// It does nothing if the job is gone already. @throws Refusal if the record may still be there.
void DeleteJob(Ledger& ledger, const LedgerEntry& job, Telemetry& telemetry);

}  // namespace roadmap::server
