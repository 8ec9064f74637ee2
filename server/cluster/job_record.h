// A job as the ledger and the blobs hold it.
#pragma once

#include <cstdint>
#include <string>

#include "roadmap/cluster/records.pb.h"
#include "server/cluster/keyed_stream.h"
#include "server/cluster/reserve.h"
#include "server/store/job_store.h"

namespace roadmap::server {

inline std::string ProblemBlob(const std::string& id) { return id + ".problem"; }
/// `index` counts from 0 among the events of one claim.
std::string OutcomeBlob(const std::string& id, const std::string& holder);
std::string SceneBlob(const std::string& id, const std::string& holder);
std::string EventBlob(const std::string& id, const std::string& holder, std::uint64_t index);

v1::Job SummaryOf(const cluster::JobRecord& job);
/// With all of a long failure message.
v1::Job WholeSummary(const KeyedStream& blobs, const cluster::JobRecord& job);
/// Empty if the job has none.
StoredValue StoredPart(const KeyedStream& blobs, const cluster::JobRecord& job,
                       JobStore::Part part);
/// @pre 1 ≤ number ≤ the job's last event.
JobStore::Event StoredEvent(const KeyedStream& blobs, const cluster::JobRecord& job,
                            std::uint64_t number);

/// Those that the record refers to.
void RemoveBlobsOf(const KeyedStream& blobs, const cluster::JobRecord& job);
/// Whether a run was cut short, and so may have left blobs or tasks that nothing refers to.
bool MayHaveLitter(const cluster::JobRecord& job);

/// Writes the blobs of an outcome, which count for nothing until `MarkEnded` is stored.
void PutOutcome(Reserve& blobs, const std::string& id, const std::string& holder,
                const Outcome& outcome);
/// @pre The record's holder has put the outcome, unless it is a failure with a short message.
void MarkEnded(cluster::Record& record, const Outcome& outcome);
void MarkQueued(cluster::Record& record);

}  // namespace roadmap::server
