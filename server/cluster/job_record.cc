#include "server/cluster/job_record.h"

#include "server/cluster/blobs.h"
#include "server/store/job_rules.h"

namespace roadmap::server {
namespace {

/// Every replica keeps every record in memory, so these must be short.
bool FitsRecord(const v1::Failure& failure) {
  return Abridged(failure.message()) == failure.message();
}

}  // namespace

std::string OutcomeBlob(const std::string& id, const std::string& holder) {
  return id + "." + holder + ".outcome";
}

std::string SceneBlob(const std::string& id, const std::string& holder) {
  return id + "." + holder + ".scene";
}

std::string EventBlob(const std::string& id, const std::string& holder, std::uint64_t index) {
  return id + "." + holder + "." + std::to_string(index);
}

v1::Job SummaryOf(const cluster::JobRecord& job) {
  v1::Job summary = job.summary();
  std::uint64_t events = HasEnded(summary.state()) ? 1 : 0;
  for (const cluster::Run& run : job.runs()) events += run.events();
  summary.set_last_event(events);
  return summary;
}

v1::Job WholeSummary(const KeyedStream& blobs, const cluster::JobRecord& job) {
  v1::Job whole = SummaryOf(job);
  if (whole.has_failure() && !job.ended_by().empty()) {
    *whole.mutable_failure() =
        GetMessageBlob<v1::Failure>(blobs, OutcomeBlob(whole.id(), job.ended_by()));
  }
  return whole;
}

StoredValue StoredPart(const KeyedStream& blobs, const cluster::JobRecord& job,
                       JobStore::Part part) {
  const std::string& id = job.summary().id();
  if (part == JobStore::Part::kProblem) return OpenBlob(blobs, ProblemBlob(id));
  if (job.summary().state() != v1::JOB_STATE_SUCCEEDED) return {};
  if (part == JobStore::Part::kAnswer) return OpenBlob(blobs, OutcomeBlob(id, job.ended_by()));
  return job.has_scene() ? OpenBlob(blobs, SceneBlob(id, job.ended_by())) : StoredValue();
}

JobStore::Event StoredEvent(const KeyedStream& blobs, const cluster::JobRecord& job,
                            std::uint64_t number) {
  std::uint64_t index = number - 1;
  auto run = job.runs().begin();
  for (; run != job.runs().end() && index >= run->events(); ++run) index -= run->events();
  if (run == job.runs().end())
    return EndingEvent(WholeSummary(blobs, job), StoredPart(blobs, job, JobStore::Part::kAnswer));
  return NumberedEvent(number,
                       OpenBlob(blobs, EventBlob(job.summary().id(), run->holder(), index)));
}

void RemoveBlobsOf(const KeyedStream& blobs, const cluster::JobRecord& job) {
  const std::string& id = job.summary().id();
  if (job.has_scene()) RemoveBlob(blobs, SceneBlob(id, job.ended_by()));
  if (!job.ended_by().empty()) RemoveBlob(blobs, OutcomeBlob(id, job.ended_by()));
  for (const cluster::Run& run : job.runs()) {
    for (std::uint64_t i = 0; i < run.events(); ++i)
      RemoveBlob(blobs, EventBlob(id, run.holder(), i));
  }
  RemoveBlob(blobs, ProblemBlob(id));
}

bool MayHaveLitter(const cluster::JobRecord& job) {
  const v1::Job& summary = job.summary();
  return summary.crashes() > 0 || summary.state() == v1::JOB_STATE_CANCELLED ||
         summary.failure().reason() == "STORE_FULL";
}

void PutOutcome(Reserve& blobs, const std::string& id, const std::string& holder,
                const Outcome& outcome) {
  if (const auto* success = std::get_if<Success>(&outcome)) {
    blobs.Put(OutcomeBlob(id, holder), success->answer);
    if (!success->scene.empty()) blobs.Put(SceneBlob(id, holder), success->scene);
  } else if (const auto& failure = std::get<v1::Failure>(outcome); !FitsRecord(failure)) {
    blobs.Put(OutcomeBlob(id, holder), failure.SerializeAsString());
  }
}

void MarkEnded(cluster::Record& record, const Outcome& outcome) {
  cluster::JobRecord& job = *record.mutable_job();
  v1::Job& summary = *job.mutable_summary();
  const auto* failure = std::get_if<v1::Failure>(&outcome);
  if (failure == nullptr || !FitsRecord(*failure)) job.set_ended_by(record.holder());
  if (failure == nullptr) {
    job.set_has_scene(!std::get<Success>(outcome).scene.empty());
  } else {
    *summary.mutable_failure() = *failure;
    summary.mutable_failure()->set_message(Abridged(failure->message()));
  }
  summary.set_state(StateAfter(outcome));
  job.set_ended_milliseconds(MillisecondsAgo());
  record.clear_holder();
}

void MarkQueued(cluster::Record& record) {
  record.mutable_job()->mutable_summary()->set_state(v1::JOB_STATE_QUEUED);
  record.clear_holder();
}

}  // namespace roadmap::server
