#include "server/cluster/holding.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "server/cluster/blobs.h"
#include "server/cluster/job_record.h"
#include "server/store/job_rules.h"

namespace roadmap::server {
namespace {

constexpr std::size_t kMostOutboxBytes = 4 << 20;

/// Events that come within a tenth of the claim's age share one write of the record, so that long
/// jobs leave the ledger to others.
SteadyClock::duration GatheringTime(SteadyClock::duration age) {
  return std::clamp<SteadyClock::duration>(age / 10, std::chrono::milliseconds(5),
                                           std::chrono::seconds(1));
}

}  // namespace

Holding::Holding(Ledger& ledger, const LedgerEntry& job)
    : ledger_(ledger),
      key_(job.key),
      id_(job.id()),
      holder_(ledger.NewHolder()),
      claimed_at_(job.revision),
      courier_([this](const std::stop_token& stop) { Deliver(stop); }) {}

void Holding::Notice(const LedgerEntry& job) {
  if (job.revision > claimed_at_ && job.record.holder() != holder_) lost_.request_stop();
}

void Holding::Append(std::string event) {
  if (lost_.stop_requested()) return;
  std::unique_lock lock(mutex_);
  if (outbox_bytes_ > kMostOutboxBytes) {
    lock.unlock();
    Publish([](const cluster::Record&) {});
    lock.lock();
  }
  outbox_bytes_ += event.size();
  outbox_.push_back(std::move(event));
  Wake();
}

void Holding::AskForHelp() {
  const std::lock_guard lock(mutex_);
  if (!std::exchange(wants_help_, true)) Wake();
}

void Holding::Wake() {
  if (!std::exchange(is_behind_, true)) has_mail_.notify_one();
}

void Holding::Deliver(const std::stop_token& stop) {
  const SteadyClock::time_point start = SteadyClock::now();
  std::unique_lock lock(mutex_);
  while (has_mail_.wait(lock, stop, [&] { return is_behind_; })) {
    has_mail_.wait_for(lock, stop, GatheringTime(SteadyClock::now() - start), [] { return false; });
    if (stop.stop_requested()) return;
    is_behind_ = false;
    lock.unlock();
    try {
      Publish([](const cluster::Record&) {});
      lock.lock();
    } catch (const Refusal&) {
      lock.lock();
      is_behind_ = true;
    }
  }
}

void Holding::Publish(const std::function<void(cluster::Record&)>& edit) {
  const std::lock_guard turn(publishing_);
  if (lost_.stop_requested()) return;
  ledger_.RequireReachable();
  std::unique_lock lock(mutex_);
  const bool wants_help = wants_help_;
  for (std::size_t left = outbox_.size(); left > 0; --left) {
    const std::string& event = outbox_.front();
    lock.unlock();
    try {
      ledger_.reserve().Put(EventBlob(id_, holder_, stored_events_), event);
      ++stored_events_;
    } catch (const Refusal& refusal) {
      // An event that does not fit gets no number.
      if (refusal.reason() != "STORE_FULL") throw;
    }
    lock.lock();
    outbox_bytes_ -= event.size();
    outbox_.pop_front();
  }
  lock.unlock();
  const bool is_held = ledger_.Change(key_, [&](LedgerEntry& entry) {
    if (entry.record.holder() != holder_) return false;
    cluster::JobRecord& job = *entry.record.mutable_job();
    if (wants_help) job.set_wants_help(true);
    if (stored_events_ > 0) {
      if (job.runs().empty() || job.runs().rbegin()->holder() != holder_)
        job.add_runs()->set_holder(holder_);
      job.mutable_runs()->rbegin()->set_events(stored_events_);
    }
    edit(entry.record);
    return true;
  });
  // The mirror may have been starting afresh.
  if (!is_held) ledger_.RequireReachable();
}

void Holding::Finish(const Outcome& outcome) {
  if (lost_.stop_requested()) return;
  ledger_.RequireReachable();
  PutOutcome(ledger_.reserve(), id_, holder_, outcome);
  Publish([&](cluster::Record& record) { MarkEnded(record, outcome); });
}

void Holding::FinishLike(const cluster::JobRecord& twin) {
  if (lost_.stop_requested()) return;
  ledger_.RequireReachable();
  const KeyedStream& blobs = ledger_.blobs();
  try {
    ledger_.reserve().Put(OutcomeBlob(id_, holder_),
                          StoredPart(blobs, twin, JobStore::Part::kAnswer));
    if (twin.has_scene())
      ledger_.reserve().Put(SceneBlob(id_, holder_),
                            StoredPart(blobs, twin, JobStore::Part::kScene));
    for (std::uint64_t number = 1; number < SummaryOf(twin).last_event(); ++number)
      Append(StoredEvent(blobs, twin, number).tail.Whole());
  } catch (const Refusal& refusal) {
    if (refusal.code() == grpc::StatusCode::UNAVAILABLE) throw;
    // The twin is damaged or deleted, or there is no room.
    RemoveBlob(blobs, OutcomeBlob(id_, holder_));
    RemoveBlob(blobs, SceneBlob(id_, holder_));
    throw;
  }
  Publish([&](cluster::Record& record) {
    MarkEnded(record, Success{});
    record.mutable_job()->set_has_scene(twin.has_scene());
    record.mutable_job()->mutable_summary()->set_shared(true);
  });
}

void Holding::Release() {
  Publish([](cluster::Record& record) {
    record.mutable_job()->set_is_long(true);
    MarkQueued(record);
  });
}

void Holding::NoteCrash(const std::string& death, int most_crashes) {
  Publish([&](cluster::Record& record) {
    cluster::JobRecord& job = *record.mutable_job();
    job.mutable_summary()->set_crashes(job.summary().crashes() + 1);
    job.set_own_crashes(job.own_crashes() + 1);
    const auto crashes = static_cast<int>(job.own_crashes());
    crashes >= most_crashes ? MarkEnded(record, CrashFailure(crashes, death)) : MarkQueued(record);
  });
}

}  // namespace roadmap::server
