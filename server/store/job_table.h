// The rows of the SQLite store's jobs, each named by its serial.
//
// A row has a checksum of what it was submitted with, and one of its failure. A row that fails
// either reads as a job that failed as STORE_DAMAGED, so that it can still be listed and deleted.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/store/database.h"
#include "server/store/job_store.h"
#include "server/store/turns.h"

namespace roadmap::server {

std::int64_t JobChecksum(std::string_view id, std::string_view owner, std::string_view digest,
                         std::string_view spec);
/// 0 for none.
std::int64_t TimeoutMilliseconds(const v1::JobSpec& spec);
/// For one job, while the others are sound.
Refusal JobIsDamaged();
v1::Failure DamageFailure();

struct JobRow {
  std::int64_t serial;
  v1::Job summary;
  std::string digest;
  std::int64_t result;  ///< The holder of its answer and its scene.
  bool is_damaged;
};

/// For one thread at a time. The functions that write need a transaction around them.
class JobTable {
 public:
  /// `on_event` is told the serial of each job that gets an event.
  JobTable(Database& database, std::function<void(std::int64_t)> on_event)
      : database_(database), on_event_(std::move(on_event)) {}

  /// These two throw a `Refusal` if there is no such job.
  std::int64_t SerialOf(const JobKey& key);
  JobRow Row(std::int64_t serial);
  /// These give 0 if there is no such job. A twin is a job with the same digest.
  std::int64_t RunningSerial(const std::string& id);
  std::int64_t NewestAnsweredTwin(const std::string& digest);

  std::size_t Count(v1::JobState state);
  std::size_t Count(v1::JobState state, const std::string& owner);
  std::vector<JobStore::Waiter> Waiters();
  /// The job whose turn it is, or 0, and its owner. A job waits while its twin runs.
  std::pair<std::int64_t, std::string> Next(JobStore::Lane lane, const Turns& turns);

  /// Adds a queued job, without its problem.
  std::int64_t Add(const std::string& owner, const std::string& request_id,
                   const std::string& digest, const v1::JobSpec& head);
  /// Returns the number of the last of `count` new events.
  std::int64_t NextEvent(std::int64_t serial, std::int64_t count = 1);
  void Fail(std::int64_t serial, const v1::Failure& failure);
  /// With its own result, which the twins that wait for it take too.
  void Succeed(std::int64_t serial);
  /// Ends a job with its twin's answer. The events go with it, so that a watcher gets each curve.
  void Share(std::int64_t source, std::int64_t serial);
  void Delete(std::int64_t serial);

 private:
  void MarkSucceeded(std::int64_t serial, std::int64_t result);

  Database& database_;
  std::function<void(std::int64_t)> on_event_;
};

}  // namespace roadmap::server
