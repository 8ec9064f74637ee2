// A replica's copy of the ledger's records, with the orders in which it looks them up.
#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "roadmap/cluster/records.pb.h"

namespace roadmap::server {

using SteadyClock = std::chrono::steady_clock;

struct LedgerEntry {
  std::string key;
  std::uint64_t revision = 0;  ///< 0 for a key that is absent.
  cluster::Record record = {};
  /// When this replica saw the revision. Leases are measured from it, so no clocks are compared.
  SteadyClock::time_point seen = {};

  const cluster::JobRecord& job() const { return record.job(); }
  const std::string& id() const { return job().summary().id(); }
  v1::JobState state() const { return job().summary().state(); }
};

/// The keys of a job's tasks begin with this and a dot.
inline std::string TaskStem(const std::string& job) { return "task." + job; }

/// Plain data, for one thread at a time.
class Mirror {
 public:
  template <class Key>
  using Index = std::map<Key, const LedgerEntry*>;

  /// Ignores an entry that is older than the one it has, and a task of a job that has ended.
  void Put(LedgerEntry entry);
  void Erase(const std::string& key);

  /// These three give null if there is none. Of several twins, it is the newest.
  const LedgerEntry* At(const std::string& key) const;
  const LedgerEntry* Job(const std::string& id) const;
  const LedgerEntry* Twin(const std::string& digest, v1::JobState state) const;
  std::vector<const LedgerEntry*> Twins(const std::string& digest, v1::JobState state) const;

  /// A client's queued jobs, by priority and serial.
  using Queue = Index<std::pair<int, std::uint64_t>>;
  /// By owner; none is empty.
  const std::map<std::string, Queue>& queues() const { return queues_; }
  std::size_t QueuedCount() const;
  std::size_t QueuedCount(const std::string& owner) const;
  /// By serial.
  const Index<std::uint64_t>& running() const { return running_; }
  /// By owner and serial.
  const Index<std::pair<std::string, std::uint64_t>>& owned() const { return owned_; }
  /// By the time of their ending, and serial.
  const Index<std::pair<std::int64_t, std::uint64_t>>& ended() const { return ended_; }
  /// The marks that deleted jobs leave, by revision.
  const Index<std::uint64_t>& deleted() const { return deleted_; }

 private:
  void SetIndexed(const LedgerEntry& entry, bool is_indexed);
  void EraseTasks(const std::string& job);

  std::map<std::string, LedgerEntry> entries_;
  Index<std::string> ids_;
  Index<std::tuple<std::string, v1::JobState, std::uint64_t>> twins_;
  std::map<std::string, Queue> queues_;
  Index<std::uint64_t> running_;
  Index<std::pair<std::string, std::uint64_t>> owned_;
  Index<std::pair<std::int64_t, std::uint64_t>> ended_;
  Index<std::uint64_t> deleted_;
};

}  // namespace roadmap::server
