// What any store must do alike: ids, digests, and the failures that it gives a job by itself.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

#include "server/store/job_store.h"

namespace roadmap::server {

/// Counts a regular worker for as long as it waits. The express lane yields to those.
class IdleWorker {
 public:
  IdleWorker(int& count, JobStore::Lane lane)
      : count_(count), share_(lane == JobStore::Lane::kRegular ? 1 : 0) {
    count_ += share_;
  }
  ~IdleWorker() { count_ -= share_; }
  IdleWorker(const IdleWorker&) = delete;
  IdleWorker& operator=(const IdleWorker&) = delete;

 private:
  int& count_;
  int share_;
};

/// 128 random bits in hexadecimal, so that ids can be neither guessed nor repeated.
std::string NewJobId();

/// SHA-256, in hexadecimal.
std::string DigestOf(std::string_view bytes);

/// 64 bits of the SHA-256 of the parts and their lengths. It is in the stored formats.
std::int64_t ChecksumOf(std::initializer_list<std::string_view> parts);

/// Equal for requests of one owner to one version that must have the same answer.
std::string DigestOf(const std::string& owner, v1::JobSpec spec);

/// Without the text, the program and the families of points: what is left is small.
v1::JobSpec WithoutProblem(v1::JobSpec spec);

/// Since 1970.
std::int64_t MillisecondsAgo(std::chrono::duration<double> age = {});

/// Short enough for a list of jobs, and for a status, which gRPC drops if it overfills its header.
std::string Abridged(const std::string& message, std::size_t most_bytes = 800);

/// `stored` is a serialized event without a number.
JobStore::Event NumberedEvent(std::uint64_t number, StoredValue stored);
/// The last event of a job. `answer` counts only if the job succeeded.
JobStore::Event EndingEvent(const v1::Job& summary, StoredValue answer);
/// The next few events of a job, which `event_at` gives by number. They hold few bytes in all.
JobStore::Events EventsAfter(const v1::Job& summary, std::uint64_t after,
                             const std::function<JobStore::Event(std::uint64_t)>& event_at);
/// Adds the stored problem to a summary's spec.
void AddProblem(StoredValue problem, v1::JobSpec& spec);
std::optional<double> TimeoutOf(const v1::JobSpec& spec);

v1::JobState StateAfter(const Outcome& outcome);
inline bool HasEnded(v1::JobState state) { return state >= v1::JOB_STATE_SUCCEEDED; }

v1::Failure FailureWith(v1::FailureKind kind, const std::string& reason,
                        const std::string& message);
v1::Failure CancelledFailure();
/// `proved` is what was known by then, if anything.
v1::Failure TimeLimitFailure(double seconds, const std::string& proved = "");
/// `bytes` is 0 if the limit was not the server's own.
v1::Failure MemoryLimitFailure(std::size_t bytes);
v1::Failure CrashFailure(int crashes, const std::string& death);
v1::Failure InterruptionFailure(int interruptions);
/// The same in a cluster.
v1::Failure DeliveriesExhausted(int deliveries);
inline int InterruptionLimit(const StoreLimits& limits) {
  return limits.interruptions > 0 ? limits.interruptions : limits.crashes;
}

/// @throws Refusal if the server or the client has as many jobs queued as it may.
void RequireRoomInQueue(const StoreLimits& limits, std::size_t queued, std::size_t clients_queued);
Refusal RequestIdReused();
Refusal JobHasNotEnded();

}  // namespace roadmap::server
