#include "server/store/sqlite_job_store.h"

#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>
#include <utility>

#include "server/store/job_rules.h"
#include "server/store/job_table.h"
#include "server/store/pieces.h"
#include "server/store/store_file.h"
#include "server/store/value_reader.h"

namespace roadmap::server {
namespace {

constexpr std::size_t kPiecesAtOnce = 8;
constexpr std::int64_t kJobsExpiredAtOnce = 8;

/// A mutex is not fair: a thread that takes it again at once would keep it from those that wait.
void LetOthersIn(std::unique_lock<std::mutex>& lock) {
  lock.unlock();
  std::this_thread::sleep_for(std::chrono::microseconds(100));
  lock.lock();
}

class SqliteJobStore final : public JobStore {
 public:
  SqliteJobStore(const std::string& directory, const StoreLimits& limits)
      : limits_(limits), file_(directory, limits.bytes), turns_(limits) {
    file_.Upkeep(false, [&] {
      for (const Database::Row& row :
           database_.Run("UPDATE jobs SET state = 1, crashes = crashes + 1 WHERE state = 2 "
                         "RETURNING serial, crashes - own_crashes")) {
        NoteLitter(database_, row[0].number);
        if (row[1].number >= InterruptionLimit(limits))
          jobs_.Fail(row[0].number, InterruptionFailure(static_cast<int>(row[1].number)));
      }
    });
    std::unique_lock lock(mutex_);
    Sweep(lock);
  }

  v1::Job Create(const std::string& owner, const std::string& request_id,
                 const v1::JobSpec& spec) override {
    const std::string digest = DigestOf(owner, spec);
    const std::string problem = ProblemOf(spec);
    const std::int64_t damaged_twin = values_.DamagedTwin(digest);
    const std::lock_guard lock(mutex_);
    const std::vector<Database::Row> earlier = database_.Run(
        "SELECT serial, digest FROM jobs WHERE owner = ? AND request_id = ?", {owner, request_id});
    if (!earlier.empty() && earlier[0][1].bytes != digest) throw RequestIdReused();
    if (!earlier.empty()) return jobs_.Row(earlier[0][0].number).summary;
    const std::int64_t twin = jobs_.NewestAnsweredTwin(digest);
    const bool shares = twin != 0 && twin != damaged_twin;
    if (!shares) {
      RequireRoomInQueue(limits_, jobs_.Count(v1::JOB_STATE_QUEUED),
                         jobs_.Count(v1::JOB_STATE_QUEUED, owner));
    }
    std::int64_t serial = 0;
    file_.Grow(true, problem.size(), [&] {
      serial = jobs_.Add(owner, request_id, digest, WithoutProblem(spec));
      PutPieces(database_, {ValueKind::kProblem, serial, digest}, problem);
      if (shares) jobs_.Share(twin, serial);
    });
    queue_changed_.notify_all();
    return jobs_.Row(serial).summary;
  }

  v1::Job Summary(const JobKey& key) override {
    const std::lock_guard lock(mutex_);
    return jobs_.Row(jobs_.SerialOf(key)).summary;
  }

  StoredValue Open(const JobKey& key, Part part) override {
    const std::lock_guard lock(mutex_);
    return values_.PartOf(jobs_.Row(jobs_.SerialOf(key)), part);
  }

  Page List(const std::string& owner, std::uint64_t cursor, std::size_t count) override {
    const std::lock_guard lock(mutex_);
    const std::vector<Database::Row> rows = database_.Run(
        "SELECT serial FROM jobs WHERE owner = ? AND serial > ? ORDER BY serial LIMIT ?",
        {owner, static_cast<std::int64_t>(cursor), static_cast<std::int64_t>(count + 1)});
    Page page;
    for (std::size_t i = 0; i < std::min(count, rows.size()); ++i)
      page.jobs.push_back(jobs_.Row(rows[i][0].number).summary);
    if (rows.size() > count) page.next = rows[count - 1][0].number;
    return page;
  }

  void Abort(const JobKey& key, const v1::Failure& failure) override {
    const std::lock_guard lock(mutex_);
    const std::int64_t serial = jobs_.SerialOf(key);
    if (HasEnded(jobs_.Row(serial).summary.state())) return;
    file_.Upkeep(true, [&] {
      jobs_.Fail(serial, failure);
      NoteLitter(database_, serial);
    });
    if (const auto found = claims_.find(key.id); found != claims_.end())
      found->second.request_stop();
    queue_changed_.notify_all();
  }

  void Delete(const JobKey& key) override {
    std::unique_lock lock(mutex_);
    const std::int64_t serial = jobs_.SerialOf(key);
    if (!HasEnded(jobs_.Row(serial).summary.state())) throw JobHasNotEnded();
    file_.Upkeep(true, [&] { jobs_.Delete(serial); });
    Sweep(lock);
  }

  Events Read(const JobKey& key, std::uint64_t after, std::chrono::milliseconds patience) override {
    std::unique_lock lock(mutex_);
    JobRow job = jobs_.Row(jobs_.SerialOf(key));
    if (job.summary.last_event() <= after && !HasEnded(job.summary.state())) {
      std::condition_variable news;
      const auto entry = readers_.emplace(job.serial, &news);
      news.wait_for(lock, patience);
      readers_.erase(entry);
      job = jobs_.Row(job.serial);
    }
    const bool has_ended = HasEnded(job.summary.state());
    return EventsAfter(job.summary, after, [&](std::uint64_t number) {
      if (has_ended && number == job.summary.last_event())
        return EndingEvent(job.summary, values_.PartOf(job, Part::kAnswer));
      return NumberedEvent(number, values_.EventOf(job, number));
    });
  }

  std::optional<Claim> ClaimNext(Lane lane, std::stop_token stop) override {
    for (;;) {
      std::optional<Claim> claim = TakeNext(lane, stop);
      if (!claim || Complete(*claim)) return claim;
    }
  }

  void Append(const std::string& id, v1::Event event) override {
    const std::string bytes = event.SerializeAsString();
    const std::lock_guard lock(mutex_);
    const std::int64_t serial = jobs_.RunningSerial(id);
    if (serial == 0) return;
    const std::string digest = jobs_.Row(serial).digest;
    file_.Grow(false, bytes.size(), [&] {
      PutPieces(database_, {ValueKind::kEvent, serial, digest, jobs_.NextEvent(serial)}, bytes);
    });
  }

  void Finish(const std::string& id, const Outcome& outcome) override {
    if (const auto* success = std::get_if<Success>(&outcome)) return Succeed(id, *success);
    EndClaim(id, [&](std::int64_t serial) { jobs_.Fail(serial, std::get<v1::Failure>(outcome)); });
  }

  void Release(const std::string& id) override {
    EndClaim(id, [&](std::int64_t serial) {
      database_.Run("UPDATE jobs SET state = 1, is_long = 1 WHERE serial = ?", {serial});
    });
  }

  void NoteCrash(const std::string& id, const std::string& death) override {
    EndClaim(id, [&](std::int64_t serial) {
      const auto crashes = static_cast<int>(
          database_.Number("UPDATE jobs SET state = 1, crashes = crashes + 1, own_crashes = "
                           "own_crashes + 1 WHERE serial = ? RETURNING own_crashes",
                           {serial}));
      if (crashes >= limits_.crashes) jobs_.Fail(serial, CrashFailure(crashes, death));
    });
  }

  std::vector<Waiter> Waiters() override {
    const std::lock_guard lock(mutex_);
    return jobs_.Waiters();
  }

  void Expire(std::chrono::duration<double> age) override {
    std::unique_lock lock(mutex_);
    for (std::int64_t last = 0;; Sweep(lock), LetOthersIn(lock)) {
      const std::vector<Database::Row> old = database_.Run(
          "SELECT serial FROM jobs WHERE serial > ? AND ended_milliseconds < ? ORDER BY serial "
          "LIMIT ?",
          {last, MillisecondsAgo(age), kJobsExpiredAtOnce});
      if (old.empty()) return;
      file_.Upkeep(false, [&] {
        for (const Database::Row& row : old) jobs_.Delete(last = row[0].number);
      });
    }
  }

  Load CurrentLoad() override {
    const std::lock_guard lock(mutex_);
    return {jobs_.Count(v1::JOB_STATE_QUEUED), jobs_.Count(v1::JOB_STATE_RUNNING)};
  }

  bool IsDurable() const override { return file_.is_durable(); }

  Health CurrentHealth() override {
    const std::lock_guard lock(mutex_);
    try {
      return file_.HasRoom() ? Health::kSound : Health::kFull;
    } catch (const Refusal&) {
      return Health::kUnreachable;
    }
  }

 private:
  static std::string ProblemOf(v1::JobSpec spec) {
    v1::JobSpec problem;
    problem.set_problem(std::move(*spec.mutable_problem()));
    if (spec.has_program()) problem.mutable_program()->Swap(spec.mutable_program());
    problem.mutable_point_families()->Swap(spec.mutable_point_families());
    if (spec.has_robot_task()) problem.mutable_robot_task()->Swap(spec.mutable_robot_task());
    return problem.SerializeAsString();
  }

  std::optional<Claim> TakeNext(Lane lane, const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    std::pair<std::int64_t, std::string> next;
    {
      const IdleWorker idle(idle_regulars_, lane);
      queue_changed_.wait(lock, stop, [&] {
        // An idle regular worker leaves the jobs of a client that is at its limit.
        if (lane == Lane::kExpress && idle_regulars_ > 0 &&
            (limits_.client_running_jobs == 0 || jobs_.Next(Lane::kRegular, turns_).first != 0)) {
          return false;
        }
        next = jobs_.Next(lane, turns_);
        return next.first != 0;
      });
    }
    if (stop.stop_requested()) return std::nullopt;
    file_.Upkeep(
        false, [&] { database_.Run("UPDATE jobs SET state = 2 WHERE serial = ?", {next.first}); });
    turns_.NoteTurn(lane, next.second);
    queue_changed_.notify_all();
    v1::Job job = jobs_.Row(next.first).summary;
    const std::stop_token cancellation = claims_[job.id()].get_token();
    return Claim{std::move(job), cancellation};
  }

  /// Adds the problem. False, with the claim ended, if the job is gone or damaged.
  bool Complete(Claim& claim) {
    try {
      std::unique_lock lock(mutex_);
      const JobRow job = jobs_.Row(jobs_.RunningSerial(claim.job.id()));
      if (job.is_damaged) throw JobIsDamaged();
      StoredValue problem = values_.PartOf(job, Part::kProblem);
      lock.unlock();
      AddProblem(std::move(problem), *claim.job.mutable_spec());
      return true;
    } catch (const Refusal& refusal) {
      Finish(claim.job.id(),
             FailureWith(v1::FAILURE_KIND_INTERNAL, refusal.reason(), refusal.what()));
      return false;
    }
  }

  /// The last pieces go in one commit with the job's ending. Those before count for nothing yet.
  void Succeed(const std::string& id, const Success& success) {
    std::unique_lock lock(mutex_);
    const std::int64_t serial = jobs_.RunningSerial(id);
    const std::string digest = serial != 0 ? jobs_.Row(serial).digest : "";
    const std::size_t pieces = std::max(PieceCount(success.answer), PieceCount(success.scene));
    for (std::size_t first = 0; jobs_.RunningSerial(id) != 0; first += kPiecesAtOnce) {
      const bool is_last = first + kPiecesAtOnce >= pieces;
      const auto rest = [&](const std::string& value) {
        return value.size() - std::min(value.size(), first * kStoredPieceBytes);
      };
      file_.Grow(false, rest(success.answer) + rest(success.scene), [&] {
        PutPieces(database_, {ValueKind::kAnswer, serial, digest}, success.answer, first,
                  kPiecesAtOnce);
        PutPieces(database_, {ValueKind::kScene, serial, digest}, success.scene, first,
                  kPiecesAtOnce);
        if (is_last) jobs_.Succeed(serial);
      });
      if (!is_last) LetOthersIn(lock);
    }
    claims_.erase(id);
    queue_changed_.notify_all();
  }

  /// For an ending without an answer. An earlier try may have stored part of one.
  template <class Change>
  void EndClaim(const std::string& id, Change change) {
    std::unique_lock lock(mutex_);
    if (const std::int64_t serial = jobs_.RunningSerial(id); serial != 0) {
      file_.Upkeep(false, [&] {
        change(serial);
        if (HasEnded(jobs_.Row(serial).summary.state())) NoteLitter(database_, serial);
      });
    }
    claims_.erase(id);
    queue_changed_.notify_all();
    Sweep(lock);
  }

  /// Litter is noted only of jobs that have ended, or before any runs, so this takes nothing from
  /// an answer that is being written.
  void Sweep(std::unique_lock<std::mutex>& lock) {
    for (bool is_first = true; HasLitter(database_); is_first = false) {
      if (!is_first) LetOthersIn(lock);
      file_.Upkeep(false, [&] { SweepLitter(database_); });
    }
  }

  /// Readers wake only when the lock is free, which is after the commit.
  void WakeReaders(std::int64_t serial) {
    for (auto [reader, end] = readers_.equal_range(serial); reader != end; ++reader)
      reader->second->notify_one();
  }

  StoreLimits limits_;
  std::mutex mutex_;
  StoreFile file_;
  Database& database_ = file_.database();
  JobTable jobs_{database_, [this](std::int64_t serial) { WakeReaders(serial); }};
  ValueReader values_{mutex_, database_, jobs_};
  Turns turns_;
  std::condition_variable_any queue_changed_;
  std::multimap<std::int64_t, std::condition_variable*> readers_;
  std::map<std::string, std::stop_source> claims_;
  int idle_regulars_ = 0;
};

}  // namespace

std::unique_ptr<JobStore> OpenSqliteJobStore(const std::string& directory,
                                             const StoreLimits& limits) {
  return std::make_unique<SqliteJobStore>(directory, limits);
}

}  // namespace roadmap::server
