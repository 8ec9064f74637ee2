// One claim on a job, and all that it publishes.
//
// The job's record names its holder and counts its events. Every write of this claim is a
// compare-and-set on a record that still names it, so once the job is taken over or cancelled,
// nothing more of it is seen.
#pragma once

#include <condition_variable>
#include <cstdint>
#include <deque>
#include <functional>
#include <mutex>
#include <stop_token>
#include <string>
#include <thread>

#include "server/cluster/ledger.h"
#include "server/store/job_store.h"

namespace roadmap::server {

class Holding {
 public:
  /// `job` is the entry as it was before the claim.
  Holding(Ledger& ledger, const LedgerEntry& job);

  const std::string& key() const { return key_; }
  const std::string& id() const { return id_; }
  const std::string& holder() const { return holder_; }
  /// Requested once the job is no longer this claim's.
  std::stop_token lost() const { return lost_.get_token(); }
  /// Is told of each new record of the job.
  void Notice(const LedgerEntry& job);

  /// A thread publishes for these two, and persists through an outage. An event is serialized, and
  /// has no number. If megabytes of them wait, `Append` publishes those first, or throws a
  /// `Refusal`.
  void Append(std::string event);
  void AskForHelp();

  /// Each publishes the waiting events and ends the claim, or throws a `Refusal`.
  void Finish(const Outcome& outcome);
  /// With the events, the answer and the scene of a job that has succeeded.
  void FinishLike(const cluster::JobRecord& twin);
  void Release();
  void NoteCrash(const std::string& death, int most_crashes);

 private:
  void Wake();
  void Deliver(const std::stop_token& stop);
  /// Stores the waiting events, and then the record with their count and with `edit`.
  void Publish(const std::function<void(cluster::Record&)>& edit);

  Ledger& ledger_;
  std::string key_;
  std::string id_;
  std::string holder_;
  std::uint64_t claimed_at_;
  std::stop_source lost_;

  std::mutex publishing_;
  std::uint64_t stored_events_ = 0;

  std::mutex mutex_;
  std::condition_variable_any has_mail_;
  std::deque<std::string> outbox_;
  std::size_t outbox_bytes_ = 0;
  bool wants_help_ = false;
  bool is_behind_ = false;  ///< The record lacks some of the above.
  std::jthread courier_;
};

}  // namespace roadmap::server
