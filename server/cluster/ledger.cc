#include "server/cluster/ledger.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "server/cluster/blobs.h"
#include "server/store/job_rules.h"

namespace roadmap::server {
namespace {

/// A deleted job leaves a mark for so long. A replica that is away for half of it starts afresh.
constexpr std::chrono::minutes kMarkLifetime{60};
constexpr int kMostAttempts = 200;
/// After so many failures a writer looks deeper, which also puts it out of step with its rivals.
constexpr int kAttemptsInARow = 4;
constexpr int kFeedPatienceMilliseconds = 100;

}  // namespace

Ledger::Ledger(const ClusterOptions& options, std::size_t blob_bytes, Telemetry& telemetry,
               std::function<void(const LedgerEntry&)> on_change)
    : replica_(NewJobId().substr(0, 16)),
      lease_(duration_cast<SteadyClock::duration>(
          std::chrono::duration<double>(options.lease_seconds))),
      telemetry_(telemetry),
      on_change_(std::move(on_change)),
      nats_(options, options.name + ".feed.>"),
      records_(nats_, {options.name + ".ledger", options.copies, options.name + ".feed"}),
      blobs_(nats_, {options.name + ".blobs", options.copies}),
      room_(nats_, options.name, records_, blobs_,
            blob_bytes > 0 ? blob_bytes + Reserve::kBytes : 0, telemetry),
      reserve_(blobs_, room_, blob_bytes),
      follower_([this](const std::stop_token& stop) { Follow(stop); }) {}

void Ledger::Apply(const KeyedStream::Value& value, std::optional<std::uint64_t> after) {
  LedgerEntry entry{value.key, value.revision, {}, SteadyClock::now()};
  const bool is_record = !value.is_damaged && entry.record.ParseFromString(value.bytes);
  if (!is_record) {
    telemetry_.Warn("damaged record", {{"key", value.key}});
    telemetry_.Count("roadmap_store_failures_total", {{"reason", "STORE_DAMAGED"}});
  }
  {
    const std::lock_guard lock(mutex_);
    if (after && *after <= cursor_) cursor_ = std::max(cursor_, value.revision);
    const LedgerEntry* known = mirror_.At(value.key);
    if (!is_record || (known != nullptr && known->revision >= value.revision)) return;
    on_change_(entry);
    mirror_.Put(std::move(entry));
  }
  changed_.notify_all();
}

std::uint64_t Ledger::Cursor() {
  const std::lock_guard lock(mutex_);
  return cursor_;
}

void Ledger::Sync() {
  for (;;) {
    const std::uint64_t after = Cursor();
    const std::optional<KeyedStream::Value> value = records_.After(after);
    if (!value) return;
    Apply(*value, after);
  }
}

std::optional<std::uint64_t> Ledger::Put(const LedgerEntry& entry, const std::string& bytes,
                                         std::uint64_t cursor) {
  // Another replica may be trying to put the reserve back just then.
  for (int attempt = 1;; ++attempt) {
    try {
      return records_.Put(entry.key, bytes, KeyedStream::Expected{entry.revision, cursor});
    } catch (const Refusal& refusal) {
      if (refusal.reason() != "STORE_FULL" || attempt == kAttemptsInARow) throw;
      reserve_.Spend();
    }
  }
}

bool Ledger::Change(const std::string& key, const std::function<bool(LedgerEntry&)>& edit) {
  const std::lock_guard turn(writing_);
  for (int attempt = 1; attempt <= kMostAttempts; ++attempt) {
    std::unique_lock lock(mutex_);
    const LedgerEntry* known = mirror_.At(key);
    LedgerEntry entry = known != nullptr ? *known : LedgerEntry{key};
    const std::uint64_t cursor = cursor_;
    lock.unlock();
    if (!edit(entry)) return false;
    std::string bytes = entry.record.SerializeAsString();
    if (const auto revision = Put(entry, bytes, cursor)) {
      Apply({key, *revision, std::move(bytes)}, cursor);
      return true;
    }
    // As a rule another replica wrote first, and the feed has told of it by now.
    if (Cursor() == cursor) Sync();
    if ((Cursor() == cursor || attempt % kAttemptsInARow == 0) && !Reconcile(entry)) return false;
  }
  throw NatsIsUnavailable("other replicas write too often");
}

bool Ledger::Reconcile(const LedgerEntry& assumed) {
  const std::optional<KeyedStream::Value> current = records_.Get(assumed.key);
  if (current) Apply(*current, std::nullopt);
  // The latest revisions may have been removed.
  const std::uint64_t last = records_.Inspect().last_revision;
  const std::uint64_t before = Cursor();
  Sync();
  const std::lock_guard lock(mutex_);
  if (cursor_ >= before) cursor_ = std::max(cursor_, last);
  const LedgerEntry* known = mirror_.At(assumed.key);
  if (!current && known != nullptr && known->revision == assumed.revision)
    mirror_.Erase(assumed.key);
  return !current || known != nullptr;
}

void Ledger::Renew(const std::string& key, const std::string& holder) {
  Change(key, [&](const LedgerEntry& entry) { return entry.record.holder() == holder; });
}

void Ledger::RemoveTasks(const std::string& job, std::uint64_t after) const {
  const std::string stem = TaskStem(job);
  for (auto value = records_.After(after, stem); value;
       value = records_.After(value->revision, stem)) {
    if (cluster::Record record; record.ParseFromString(value->bytes) && record.task().has_blob())
      RemoveBlob(blobs_, record.task().blob());
    records_.Remove(value->revision);
  }
}

void Ledger::Follow(const std::stop_token& stop) {
  while (!stop.stop_requested()) {
    try {
      natsMsg* received = nullptr;
      const natsStatus status = natsSubscription_NextMsg(&received, nats_.Session()->feed.get(),
                                                         kFeedPatienceMilliseconds);
      const NatsMessage message(received);
      if (status == NATS_TIMEOUT) continue;
      if (status != NATS_OK) throw NatsIsUnavailable(NatsComplaint(status));
      const char* number = nullptr;
      if (!is_reachable_ || natsMsgHeader_Get(received, JSSequence, &number) != NATS_OK) continue;
      const std::uint64_t revision = std::strtoull(number, nullptr, 10);
      if (const std::uint64_t cursor = Cursor(); revision > cursor + 1) {
        Sync();
      } else if (revision > cursor) {
        const std::string subject = natsMsg_GetSubject(received);
        Apply({subject.substr(subject.find('.', subject.find('.') + 1) + 1), revision,
               std::string(natsMsg_GetData(received), natsMsg_GetDataLength(received))},
              cursor);
      }
    } catch (const Refusal&) {
      // The next round meets the same trouble, and makes up for what is missed.
      std::this_thread::sleep_for(std::chrono::milliseconds(kFeedPatienceMilliseconds));
    }
  }
}

void Ledger::CheckStreams() {
  const std::uint64_t cursor = Cursor();
  const KeyedStream::Status status = is_reachable_ ? records_.Inspect() : records_.Provide();
  const std::lock_guard lock(mutex_);
  if (status.created == created_ && status.last_revision >= cursor &&
      SteadyClock::now() - last_round_ < kMarkLifetime / 2) {
    return;
  }
  is_reachable_ = false;
  mirror_ = {};
  cursor_ = 0;
  created_ = status.created;
  last_round_ = SteadyClock::now();
}

void Ledger::Round(const std::function<void()>& chores) {
  try {
    nats_.Revive();
    CheckStreams();
    Sync();
    {
      const std::lock_guard lock(mutex_);
      const SteadyClock::time_point now = SteadyClock::now();
      if (!is_reachable_ || now - last_round_ > lease_ / 2) in_touch_since_ = now;
      last_round_ = now;
    }
    try {
      chores();
    } catch (const Refusal& refusal) {
      // A full store must stay within reach of those who would delete from it.
      if (refusal.reason() != "STORE_FULL") throw;
    }
    if (!is_reachable_) blobs_.Provide();
    room_.Look();
    reserve_.Keep();
    ForgetDeleted();
  } catch (const Refusal&) {
    is_reachable_ = false;
    throw;
  }
  const std::lock_guard lock(mutex_);
  if (!is_reachable_.exchange(true)) changed_.notify_all();
}

void Ledger::ForgetDeleted() {
  for (const auto end = SteadyClock::now() + lease_ / 16; SteadyClock::now() < end;) {
    std::unique_lock lock(mutex_);
    if (mirror_.deleted().empty()) return;
    const LedgerEntry mark = *mirror_.deleted().begin()->second;
    if (SteadyClock::now() - mark.seen < kMarkLifetime) return;
    mirror_.Erase(mark.key);
    lock.unlock();
    records_.Remove(mark.revision);
  }
}

void Ledger::RequireReachable() const {
  if (!is_reachable_) throw NatsIsUnavailable("it is out of reach, or has no quorum");
}

bool Ledger::HasLapsed(const LedgerEntry& entry) const {
  return is_reachable_ && last_round_ - std::max(entry.seen, in_touch_since_) > lease_;
}

}  // namespace roadmap::server
