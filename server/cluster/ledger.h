// The cluster's state: one small record for each job and task, changed only by compare-and-set.
//
// Each replica mirrors all records. JetStream publishes each one again as it stores it, and a
// replica asks the stream's leader for any that it has missed. A decision made on a stale mirror
// does no harm: a write fails unless the mirror was complete.
#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <thread>

#include "server/cluster/keyed_stream.h"
#include "server/cluster/mirror.h"
#include "server/cluster/reserve.h"
#include "server/telemetry.h"

namespace roadmap::server {

/// Safe to share between threads. Whatever needs JetStream throws a `Refusal` without it.
class Ledger {
 public:
  /// `on_change` is called with the lock held, for each record that arrives.
  Ledger(const ClusterOptions& options, std::size_t blob_bytes, Telemetry& telemetry,
         std::function<void(const LedgerEntry&)> on_change);

  const KeyedStream& blobs() const { return blobs_; }
  /// Blobs are written through this.
  Reserve& reserve() { return reserve_; }
  /// A name that no other claim in the cluster has had.
  std::string NewHolder() { return replica_ + "-" + std::to_string(++holders_); }
  bool IsOwn(const std::string& holder) const { return holder.starts_with(replica_); }

  std::unique_lock<std::mutex> Lock() { return std::unique_lock(mutex_); }
  /// @pre The lock is held.
  const Mirror& mirror() const { return mirror_; }
  /// Notified whenever the mirror changes.
  std::condition_variable_any& changed() { return changed_; }

  /// Brings the mirror up to all that was written before this call.
  void Sync();
  /// Passes the key's entry to `edit`, and stores the record that it leaves there if it returns
  /// true. If somebody else wrote first, it starts again. False if `edit` declined.
  bool Change(const std::string& key, const std::function<bool(LedgerEntry&)>& edit);
  /// A heartbeat, if `holder` still holds the record.
  void Renew(const std::string& key, const std::string& holder);
  /// Those of a job that are above a revision.
  void RemoveTasks(const std::string& job, std::uint64_t after) const;
  std::set<std::string> JobsWithTasks() const { return records_.WordsAfter(TaskStem("")); }

  /// Connects, makes the streams and syncs, as far as needed, and then runs `chores`. The ledger is
  /// reachable from a round that succeeds until one that throws. For one thread, several times in
  /// each lease.
  void Round(const std::function<void()>& chores);
  bool is_reachable() const { return is_reachable_; }
  void RequireReachable() const;
  /// Whether the entry has not changed for a lease, all through which its holder could have written
  /// it as far as this replica can tell. @pre The lock is held.
  bool HasLapsed(const LedgerEntry& entry) const;
  /// Whether its holder should renew it now.
  bool IsDue(const LedgerEntry& entry) const {
    return SteadyClock::now() - entry.seen > lease_ / 4;
  }
  SteadyClock::duration lease() const { return lease_; }

 private:
  /// `value` is the first above `after`, if that is given.
  void Apply(const KeyedStream::Value& value, std::optional<std::uint64_t> after);
  std::uint64_t Cursor();
  /// `KeyedStream::Put`, which draws on the reserve if JetStream is full.
  std::optional<std::uint64_t> Put(const LedgerEntry& entry, const std::string& bytes,
                                   std::uint64_t cursor);
  /// Finds out why a write failed. False if the key is one that the mirror declines.
  bool Reconcile(const LedgerEntry& assumed);
  void Follow(const std::stop_token& stop);
  void CheckStreams();
  void ForgetDeleted();

  std::string replica_;
  std::atomic<std::uint64_t> holders_ = 0;
  SteadyClock::duration lease_;
  Telemetry& telemetry_;
  std::function<void(const LedgerEntry&)> on_change_;
  NatsConnection nats_;
  KeyedStream records_;
  KeyedStream blobs_;
  Room room_;
  Reserve reserve_;
  std::mutex writing_;  ///< Keeps this replica's threads from making each other's writes fail.
  std::atomic<bool> is_reachable_ = false;

  std::mutex mutex_;
  std::condition_variable_any changed_;
  Mirror mirror_;
  std::uint64_t cursor_ = 0;  ///< The mirror has all that there is up to this revision.
  std::int64_t created_ = 0;  ///< Tells the mirrored stream from a later one of the same name.
  SteadyClock::time_point last_round_;
  SteadyClock::time_point in_touch_since_;
  std::jthread follower_;
};

}  // namespace roadmap::server
