// Room in JetStream that is held back, so that jobs can be ended and deleted when it is full.
//
// At its own limit JetStream refuses every write, also the record of a deletion, but it still
// removes values. So the blobs include a megabyte that means nothing. A replica whose record is
// refused removes that, and until it is back no replica stores another blob.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <mutex>
#include <string>
#include <string_view>

#include "server/cluster/keyed_stream.h"
#include "server/cluster/room.h"
#include "server/store/stored_value.h"

namespace roadmap::server {

/// The first word of its blobs' names, where others have a job's id.
inline constexpr std::string_view kReserveStem = "reserve";

/// Safe to share between threads. Its functions throw a `Refusal` if JetStream does not answer.
class Reserve {
 public:
  /// What the stream must be able to hold beyond the jobs' blobs.
  static constexpr std::size_t kBytes = (1 << 20) + 1024;

  /// `limit` is on the bytes of the jobs' blobs, or 0.
  Reserve(const KeyedStream& blobs, Room& room, std::size_t limit)
      : blobs_(blobs), room_(room), limit_(limit) {}

  /// `PutBlob` within the room, but it is refused as STORE_FULL while the reserve is spent.
  void Put(const std::string& name, std::string_view bytes);
  void Put(const std::string& name, StoredValue value);
  void Spend();
  /// Puts the reserve back if it is spent, and finds out if a refused blob would fit now. While
  /// there is no room it tries only now and then, or after `NoteDeletion`.
  void Keep();
  void NoteDeletion() { may_have_room_ = true; }
  bool HasRoom() const;

 private:
  void Guard(std::size_t size, const std::function<void()>& put);

  const KeyedStream& blobs_;
  Room& room_;
  std::size_t limit_;
  std::mutex keeping_;
  std::chrono::steady_clock::time_point next_try_;
  std::atomic<bool> is_spent_ = false;
  std::atomic<bool> has_room_ = true;
  std::atomic<bool> may_have_room_ = false;
  std::atomic<std::size_t> lacking_bytes_ = 0;
};

}  // namespace roadmap::server
