#include "server/cluster/nats_job_store.h"

#include <algorithm>
#include <chrono>
#include <map>
#include <utility>

#include "server/cluster/blobs.h"
#include "server/cluster/claims.h"
#include "server/cluster/collector.h"
#include "server/cluster/deletion.h"
#include "server/cluster/job_record.h"
#include "server/cluster/twins.h"
#include "server/pause.h"
#include "server/store/job_rules.h"

namespace roadmap::server {
namespace {

constexpr std::chrono::milliseconds kLongestRound{500};

class NatsJobStore final : public JobStore {
 public:
  NatsJobStore(const ClusterOptions& options, const StoreLimits& limits, Telemetry& telemetry)
      : limits_(limits),
        telemetry_(telemetry),
        ledger_(options, limits.bytes, telemetry,
                [this](const LedgerEntry& entry) { Notice(entry); }),
        claims_(ledger_, limits, telemetry) {
    if (const std::optional<Refusal> refusal = Round();
        refusal && refusal->reason() == "STORE_VERSION")
      throw Refusal(*refusal);
    collector_.emplace(ledger_, telemetry);
    keeper_ = std::jthread([this](const std::stop_token& stop) {
      const std::chrono::duration<double> pause =
          std::min<SteadyClock::duration>(ledger_.lease() / 8, kLongestRound);
      while (Pause(pause.count(), stop)) Round();
    });
  }

  ~NatsJobStore() override {
    const auto lock = ledger_.Lock();
    is_closing_ = true;
  }

  v1::Job Create(const std::string& owner, const std::string& request_id,
                 const v1::JobSpec& spec) override {
    LedgerEntry fresh = NewEntry(owner, request_id, spec);
    Sync();
    if (const std::optional<v1::Job> earlier = Admit(fresh)) return *earlier;
    const SteadyClock::time_point late = SteadyClock::now() + kLeasesOfGrace / 2 * ledger_.lease();
    ledger_.reserve().Put(ProblemBlob(fresh.id()), spec.SerializeAsString());
    const auto require_problem = [&] {
      if (SteadyClock::now() > late && !HasBlob(ledger_.blobs(), ProblemBlob(fresh.id())))
        throw NatsIsUnavailable("this replica stalled, and the problem was collected meanwhile");
    };
    require_problem();
    std::optional<v1::Job> earlier;
    if (const std::optional<cluster::JobRecord> twin = twins_.Answered(fresh.job().digest());
        twin && twins_.Share(*twin, fresh)) {
      return SummaryOf(Known({owner, fresh.id()}).job());
    }
    ledger_.Change(fresh.key, [&](LedgerEntry& entry) {
      require_problem();
      if (entry.record.has_job()) earlier = Repeated(entry, fresh);
      entry.record = fresh.record;
      return !earlier;
    });
    if (earlier && earlier->id() != fresh.id()) RemoveBlobsOf(ledger_.blobs(), fresh.job());
    return earlier.value_or(SummaryOf(fresh.job()));
  }

  v1::Job Summary(const JobKey& key) override {
    const LedgerEntry entry = Current(key);
    return FromBlobs(key, [&] { return WholeSummary(ledger_.blobs(), entry.job()); });
  }

  StoredValue Open(const JobKey& key, Part part) override {
    const LedgerEntry entry = Current(key);
    return Guarded(key,
                   FromBlobs(key, [&] { return StoredPart(ledger_.blobs(), entry.job(), part); }));
  }

  Page List(const std::string& owner, std::uint64_t cursor, std::size_t count) override {
    Sync();
    const auto lock = ledger_.Lock();
    const auto& owned = ledger_.mirror().owned();
    Page page;
    for (auto job = owned.upper_bound({owner, cursor});
         job != owned.end() && job->first.first == owner; ++job) {
      if (page.jobs.size() == count) return {std::move(page.jobs), cursor};
      page.jobs.push_back(SummaryOf(job->second->job()));
      cursor = job->first.second;
    }
    return page;
  }

  void Abort(const JobKey& key, const v1::Failure& failure) override {
    const LedgerEntry job = Current(key);
    const bool has_ended_it = ledger_.Change(job.key, [&](LedgerEntry& entry) {
      if (entry.id() != key.id || HasEnded(entry.state())) return false;
      MarkEnded(entry.record, failure);
      return true;
    });
    if (has_ended_it) Tidy(key.id);
    // The mirror may have been starting afresh.
    if (!has_ended_it) ledger_.RequireReachable();
  }

  void Delete(const JobKey& key) override {
    const LedgerEntry job = Current(key);
    if (!HasEnded(job.state())) throw JobHasNotEnded();
    DeleteJob(ledger_, job, telemetry_);
  }

  Events Read(const JobKey& key, std::uint64_t after, std::chrono::milliseconds patience) override {
    const LedgerEntry entry = AwaitNews(key, after, patience);
    return EventsAfter(SummaryOf(entry.job()), after, [&](std::uint64_t number) {
      Event event =
          FromBlobs(key, [&] { return StoredEvent(ledger_.blobs(), entry.job(), number); });
      event.tail = Guarded(key, std::move(event.tail));
      return event;
    });
  }

  std::optional<Claim> ClaimNext(Lane lane, std::stop_token stop) override {
    while (const std::shared_ptr<Holding> holding = claims_.TakeNext(lane, stop)) {
      try {
        if (std::optional<Claim> claim = Begin(holding)) return claim;
      } catch (const Refusal&) {
        claims_.Drop(holding->id());
        throw;
      }
      claims_.Drop(holding->id());
    }
    return std::nullopt;
  }

  void Append(const std::string& id, v1::Event event) override {
    if (const std::shared_ptr<Holding> holding = claims_.Find(id))
      holding->Append(event.SerializeAsString());
  }

  void Finish(const std::string& id, const Outcome& outcome) override {
    const std::shared_ptr<Holding> holding = claims_.Find(id);
    if (!holding) return;
    holding->Finish(outcome);
    claims_.Drop(id);
    Tidy(id);
  }

  void Release(const std::string& id) override {
    if (const std::shared_ptr<Holding> holding = claims_.Find(id)) holding->Release();
    claims_.Drop(id);
  }

  void NoteCrash(const std::string& id, const std::string& death) override {
    if (const std::shared_ptr<Holding> holding = claims_.Find(id))
      holding->NoteCrash(death, limits_.crashes);
    claims_.Drop(id);
    Tidy(id);
  }

  std::vector<Waiter> Waiters() override {
    const auto lock = ledger_.Lock();
    std::vector<Waiter> waiters;
    if (!ledger_.is_reachable()) return waiters;
    for (const auto& [serial, running] : ledger_.mirror().running()) {
      for (const LedgerEntry* twin :
           ledger_.mirror().Twins(running->job().digest(), v1::JOB_STATE_QUEUED)) {
        if (const std::optional<double> seconds = TimeoutOf(twin->job().summary().spec()))
          waiters.push_back({{twin->job().owner(), twin->id()}, *seconds});
      }
    }
    return waiters;
  }

  std::optional<Claim> NextToHelp(const std::stop_token& stop) override {
    std::optional<Claim> claim = claims_.NextToHelp(stop);
    if (claim) {
      *claim->job.mutable_spec() =
          GetMessageBlob<v1::JobSpec>(ledger_.blobs(), ProblemBlob(claim->job.id()));
    }
    return claim;
  }

  void Expire(std::chrono::duration<double> age) override {
    Sync();
    for (const std::int64_t limit = MillisecondsAgo(age);;) {
      auto lock = ledger_.Lock();
      const auto& ended = ledger_.mirror().ended();
      if (ended.empty() || ended.begin()->first.first >= limit) return;
      const LedgerEntry job = *ended.begin()->second;
      lock.unlock();
      DeleteJob(ledger_, job, telemetry_);
    }
  }

  Load CurrentLoad() override {
    Sync();
    const auto lock = ledger_.Lock();
    return {ledger_.mirror().QueuedCount(), ledger_.mirror().running().size()};
  }

  Health CurrentHealth() override {
    if (!ledger_.is_reachable()) return Health::kUnreachable;
    return ledger_.reserve().HasRoom() ? Health::kSound : Health::kFull;
  }

  bool IsShared() const override { return true; }
  bool IsDurable() const override { return true; }

 private:
  void Notice(const LedgerEntry& entry) {
    if (is_closing_) return;
    claims_.Notice(entry);
    for (auto [reader, end] = readers_.equal_range(entry.key); reader != end; ++reader)
      reader->second->notify_one();
  }

  std::optional<Refusal> Round() {
    std::optional<Refusal> failure;
    try {
      ledger_.Round([&] { claims_.Maintain(); });
    } catch (const Refusal& refusal) {
      failure = refusal;
    }
    const std::string trouble = failure ? failure->what() : "";
    if (trouble == std::exchange(trouble_, trouble)) return failure;
    if (trouble.empty()) {
      telemetry_.Log("NATS is ready");
    } else {
      telemetry_.Warn("NATS is not ready", {{"cause", trouble}});
    }
    return failure;
  }

  void Sync() {
    ledger_.RequireReachable();
    ledger_.Sync();
  }

  /// @pre The lock is held.
  const LedgerEntry& Owned(const JobKey& key) const {
    ledger_.RequireReachable();
    const LedgerEntry* entry = ledger_.mirror().Job(key.id);
    if (entry == nullptr || entry->job().owner() != key.owner) throw NoSuchJob();
    return *entry;
  }

  LedgerEntry Known(const JobKey& key) {
    const auto lock = ledger_.Lock();
    return Owned(key);
  }

  LedgerEntry Current(const JobKey& key) {
    Sync();
    return Known(key);
  }

  /// A watch asks JetStream nothing while it waits.
  LedgerEntry AwaitNews(const JobKey& key, std::uint64_t after,
                        std::chrono::milliseconds patience) {
    auto lock = ledger_.Lock();
    if (ledger_.mirror().Job(key.id) == nullptr) {
      lock.unlock();
      Sync();
      lock.lock();
    }
    std::condition_variable news;
    const auto deadline = SteadyClock::now() + patience;
    for (;;) {
      const LedgerEntry& entry = Owned(key);
      if (SummaryOf(entry.job()).last_event() > after || HasEnded(entry.state()) ||
          SteadyClock::now() >= deadline) {
        return entry;
      }
      const auto reader = readers_.emplace(entry.key, &news);
      news.wait_until(lock, deadline);
      readers_.erase(reader);
    }
  }

  /// A blob is also missing if its job has just been deleted, which is no damage.
  template <class Reader>
  std::invoke_result_t<Reader> FromBlobs(const JobKey& key, Reader reader) {
    try {
      return reader();
    } catch (const Refusal& refusal) {
      if (refusal.reason() == "STORE_DAMAGED") Current(key);
      throw;
    }
  }

  /// The same for the pieces that are yet to be read.
  StoredValue Guarded(const JobKey& key, StoredValue value) {
    value.later_piece = [this, key, read = std::move(value.later_piece)](std::size_t number) {
      return FromBlobs(key, [&] { return read(number); });
    };
    return value;
  }

  /// Repeats of a request have one key, so that only one of them can make a job.
  static LedgerEntry NewEntry(const std::string& owner, const std::string& request_id,
                              const v1::JobSpec& spec) {
    const std::string id = NewJobId();
    LedgerEntry entry{"job." + (request_id.empty() ? id : DigestOf(DigestOf(owner) + request_id))};
    cluster::JobRecord& job = *entry.record.mutable_job();
    job.set_owner(owner);
    job.set_digest(DigestOf(owner, spec));
    job.mutable_summary()->set_id(id);
    job.mutable_summary()->set_state(v1::JOB_STATE_QUEUED);
    *job.mutable_summary()->mutable_spec() = WithoutProblem(spec);
    return entry;
  }

  static v1::Job Repeated(const LedgerEntry& earlier, const LedgerEntry& fresh) {
    if (earlier.job().digest() != fresh.job().digest()) throw RequestIdReused();
    return SummaryOf(earlier.job());
  }

  /// Gives the job that the request has made before, if any, and refuses one that has no room.
  std::optional<v1::Job> Admit(LedgerEntry& fresh) {
    const auto lock = ledger_.Lock();
    const Mirror& mirror = ledger_.mirror();
    if (const LedgerEntry* earlier = mirror.At(fresh.key); earlier != nullptr) {
      if (earlier->record.has_job()) return Repeated(*earlier, fresh);
      fresh.revision = earlier->revision;
    }
    if (mirror.Twin(fresh.job().digest(), v1::JOB_STATE_SUCCEEDED) == nullptr)
      RequireRoomInQueue(limits_, mirror.QueuedCount(), mirror.QueuedCount(fresh.job().owner()));
    return std::nullopt;
  }

  /// Nothing if the job needs no run after all.
  std::optional<Claim> Begin(const std::shared_ptr<Holding>& holding) {
    auto lock = ledger_.Lock();
    const LedgerEntry* entry = ledger_.mirror().Job(holding->id());
    if (entry == nullptr) return std::nullopt;
    const cluster::JobRecord record = entry->job();
    lock.unlock();
    if (const auto twin = twins_.Answered(record.digest()); twin && twins_.Copy(*twin, *holding))
      return std::nullopt;
    v1::Job job = SummaryOf(record);
    try {
      AddProblem(StoredPart(ledger_.blobs(), record, Part::kProblem), *job.mutable_spec());
    } catch (const Refusal& refusal) {
      if (refusal.reason() != "STORE_DAMAGED") throw;
      holding->Finish(FailureWith(v1::FAILURE_KIND_INTERNAL, refusal.reason(), refusal.what()));
      return std::nullopt;
    }
    return Claim{std::move(job), holding->lost(), claims_.TasksOf(holding)};
  }

  /// What follows a job's ending, and must not make that seem to have failed.
  void Tidy(const std::string& id) {
    auto lock = ledger_.Lock();
    const LedgerEntry* entry = ledger_.mirror().Job(id);
    const bool is_deleted = entry == nullptr && ledger_.is_reachable();
    const cluster::JobRecord job = entry != nullptr ? entry->job() : cluster::JobRecord();
    lock.unlock();
    try {
      // Its worker may have written more after the deletion.
      if (is_deleted) SweepBlobs(ledger_.blobs(), id);
      if (job.summary().state() == v1::JOB_STATE_SUCCEEDED) twins_.AnswerWaiting(job);
      if (HasEnded(job.summary().state()) && job.wants_help())
        ledger_.RemoveTasks(id, job.serial());
    } catch (const Refusal& refusal) {
      telemetry_.Count("roadmap_store_failures_total", {{"reason", refusal.reason()}});
    }
  }

  StoreLimits limits_;
  Telemetry& telemetry_;
  std::optional<std::string> trouble_;  ///< Of the last round.
  // These two are under the ledger's lock.
  std::multimap<std::string, std::condition_variable*> readers_;
  bool is_closing_ = false;
  Ledger ledger_;
  Claims claims_;
  Twins twins_{ledger_, claims_, telemetry_};
  std::optional<Collector> collector_;
  std::jthread keeper_;
};

}  // namespace

std::unique_ptr<JobStore> OpenNatsJobStore(const ClusterOptions& options, const StoreLimits& limits,
                                           Telemetry& telemetry) {
  return std::make_unique<NatsJobStore>(options, limits, telemetry);
}

}  // namespace roadmap::server
