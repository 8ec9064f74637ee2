#include "server/store/job_table.h"

#include <algorithm>
#include <cmath>

#include "server/store/job_rules.h"
#include "server/store/pieces.h"

namespace roadmap::server {
namespace {

// The states 1 and 2, queued and running, are spelled out so that SQLite sees its indexes apply.
constexpr std::string_view kHasNoRunningTwin =
    " AND NOT EXISTS (SELECT 1 FROM jobs INDEXED BY twins WHERE digest = job.digest AND state = "
    "2) ";

std::string FirstJobQuery(JobStore::Lane lane) {
  if (lane == JobStore::Lane::kRegular) {
    return "SELECT serial, priority FROM jobs AS job INDEXED BY queue WHERE state = 1 AND owner = "
           "?" +
           std::string(kHasNoRunningTwin) + "ORDER BY priority, serial LIMIT 1";
  }
  return "SELECT serial, priority FROM jobs AS job INDEXED BY express WHERE state = 1 AND "
         "is_long = 0 AND owner = ?" +
         std::string(kHasNoRunningTwin) + "ORDER BY priority, serial DESC LIMIT 1";
}

}  // namespace

std::int64_t JobChecksum(std::string_view id, std::string_view owner, std::string_view digest,
                         std::string_view spec) {
  return ChecksumOf({id, owner, digest, spec});
}

std::int64_t TimeoutMilliseconds(const v1::JobSpec& spec) {
  return static_cast<std::int64_t>(std::ceil(1000 * std::min(TimeoutOf(spec).value_or(0), 1e12)));
}

Refusal JobIsDamaged() {
  return {grpc::StatusCode::DATA_LOSS, "STORE_DAMAGED",
          "what the server stored of this job is damaged; submit the problem again, and have the "
          "operator check the disk"};
}

v1::Failure DamageFailure() {
  return FailureWith(v1::FAILURE_KIND_INTERNAL, JobIsDamaged().reason(), JobIsDamaged().what());
}

std::int64_t JobTable::SerialOf(const JobKey& key) {
  const std::int64_t serial =
      database_.Number("SELECT serial FROM jobs WHERE id = ? AND owner = ?", {key.id, key.owner});
  if (serial == 0) throw NoSuchJob();
  return serial;
}

JobRow JobTable::Row(std::int64_t serial) {
  const std::vector<Database::Row> rows = database_.Run(
      "SELECT id, owner, digest, spec, checksum, failure, failure_checksum, state, last_event, "
      "is_shared, crashes, result FROM jobs WHERE serial = ?",
      {serial});
  if (rows.empty()) throw NoSuchJob();
  const Database::Row& row = rows[0];
  v1::Job job;
  job.set_id(row[0].bytes);
  job.set_state(static_cast<v1::JobState>(row[7].number));
  job.set_last_event(row[8].number);
  job.set_shared(row[9].number != 0);
  job.set_crashes(row[10].number);
  const bool is_sound =
      JobChecksum(row[0].bytes, row[1].bytes, row[2].bytes, row[3].bytes) == row[4].number &&
      job.mutable_spec()->ParseFromString(row[3].bytes) &&
      (job.state() <= v1::JOB_STATE_SUCCEEDED ||
       (ChecksumOf({row[5].bytes}) == row[6].number &&
        job.mutable_failure()->ParseFromString(row[5].bytes)));
  if (!is_sound) job.clear_spec();
  // One that has not ended fails when it comes out of the queue.
  if (!is_sound && HasEnded(job.state())) {
    job.set_state(v1::JOB_STATE_FAILED);
    *job.mutable_failure() = DamageFailure();
  }
  return {serial, std::move(job), row[2].bytes, row[11].number, !is_sound};
}

std::int64_t JobTable::RunningSerial(const std::string& id) {
  return database_.Number("SELECT serial FROM jobs WHERE id = ? AND state = 2", {id});
}

std::int64_t JobTable::NewestAnsweredTwin(const std::string& digest) {
  return database_.Number(
      "SELECT serial FROM jobs INDEXED BY twins WHERE digest = ? AND state = ? ORDER BY serial "
      "DESC "
      "LIMIT 1",
      {digest, v1::JOB_STATE_SUCCEEDED});
}

std::size_t JobTable::Count(v1::JobState state) {
  return database_.Number("SELECT count(*) FROM jobs INDEXED BY queue WHERE state = +?", {state});
}

std::size_t JobTable::Count(v1::JobState state, const std::string& owner) {
  return database_.Number(
      "SELECT count(*) FROM jobs INDEXED BY queue WHERE state = +? AND owner = ?", {state, owner});
}

std::vector<JobStore::Waiter> JobTable::Waiters() {
  std::vector<JobStore::Waiter> waiters;
  for (const Database::Row& row : database_.Run(
           "SELECT waiter.owner, waiter.id, waiter.timeout_milliseconds FROM jobs AS runner CROSS "
           "JOIN jobs AS waiter INDEXED BY twins WHERE runner.state = 2 AND waiter.digest = "
           "runner.digest AND waiter.state = 1 AND waiter.timeout_milliseconds > 0")) {
    waiters.push_back({{row[0].bytes, row[1].bytes}, static_cast<double>(row[2].number) / 1000});
  }
  return waiters;
}

std::pair<std::int64_t, std::string> JobTable::Next(JobStore::Lane lane, const Turns& turns) {
  std::vector<Contender> contenders;
  std::vector<std::int64_t> serials;
  // From one owner to the next in the index, past all of its jobs.
  for (std::string least;;) {
    const std::vector<Database::Row> owners = database_.Run(
        "SELECT owner FROM jobs INDEXED BY queue WHERE state = 1 AND owner >= ? ORDER BY owner "
        "LIMIT 1",
        {least});
    if (owners.empty()) break;
    const std::string& owner = owners[0][0].bytes;
    for (const Database::Row& first : database_.Run(FirstJobQuery(lane), {owner})) {
      serials.push_back(first[0].number);
      contenders.push_back(
          {owner, static_cast<int>(first[1].number), Count(v1::JOB_STATE_RUNNING, owner)});
    }
    least = owner + '\0';
  }
  const std::optional<std::size_t> winner = turns.Choose(lane, contenders);
  if (!winner) return {};
  return {serials[*winner], contenders[*winner].owner};
}

std::int64_t JobTable::Add(const std::string& owner, const std::string& request_id,
                           const std::string& digest, const v1::JobSpec& head) {
  const std::string id = NewJobId();
  const std::string spec = head.SerializeAsString();
  return database_.Number(
      "INSERT INTO jobs (id, owner, request_id, digest, priority, spec, checksum, "
      "timeout_milliseconds) VALUES (?, ?, nullif(?, x''), ?, ?, ?, ?, ?) RETURNING serial",
      {id, owner, request_id, digest, head.priority(), spec, JobChecksum(id, owner, digest, spec),
       TimeoutMilliseconds(head)});
}

std::int64_t JobTable::NextEvent(std::int64_t serial, std::int64_t count) {
  on_event_(serial);
  return database_.Number(
      "UPDATE jobs SET last_event = last_event + ? WHERE serial = ? RETURNING last_event",
      {count, serial});
}

void JobTable::Fail(std::int64_t serial, const v1::Failure& failure) {
  const std::string bytes = failure.SerializeAsString();
  NextEvent(serial);
  database_.Run(
      "UPDATE jobs SET state = ?, failure = ?, failure_checksum = ?, ended_milliseconds = ? WHERE "
      "serial = ?",
      {StateAfter(failure), bytes, ChecksumOf({bytes}), MillisecondsAgo(), serial});
}

void JobTable::MarkSucceeded(std::int64_t serial, std::int64_t result) {
  NextEvent(serial);
  database_.Run("UPDATE jobs SET state = ?, result = ?, ended_milliseconds = ? WHERE serial = ?",
                {v1::JOB_STATE_SUCCEEDED, result, MillisecondsAgo(), serial});
}

void JobTable::Succeed(std::int64_t serial) {
  MarkSucceeded(serial, serial);
  for (const Database::Row& twin :
       database_.Run("SELECT serial FROM jobs INDEXED BY twins WHERE state = 1 AND digest = "
                     "(SELECT digest FROM jobs WHERE serial = ?)",
                     {serial})) {
    Share(serial, twin[0].number);
  }
}

void JobTable::Share(std::int64_t source, std::int64_t serial) {
  const JobRow twin = Row(source);
  const auto count = static_cast<std::int64_t>(twin.summary.last_event() - 1);
  CopyEvents(database_, source, serial, NextEvent(serial, count) - count);
  database_.Run("UPDATE jobs SET is_shared = 1 WHERE serial = ?", {serial});
  MarkSucceeded(serial, twin.result);
}

void JobTable::Delete(std::int64_t serial) {
  const std::int64_t result =
      database_.Number("DELETE FROM jobs WHERE serial = ? RETURNING result", {serial});
  NoteLitter(database_, serial);
  if (result != 0) NoteLitter(database_, result);
}

}  // namespace roadmap::server
