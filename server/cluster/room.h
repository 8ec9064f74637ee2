// Keeps the streams below --max-store-mb, and well below what the nodes of a NATS cluster can hold.
//
// A node that reaches its `max_file_store` stops leading, so the streams lose their quorum and not
// even a deletion gets through. Their *capacity* is what they hold plus what the nodes have free.
// They may fill half of it: a node whose limit is not set takes three quarters of its free disk,
// anew at each start, and must then still be below that. With --max-store-mb it is seven eighths.
//
// The replicas keep these limits themselves. A stream's own `max_bytes` would drop the oldest
// values when it is lowered, and in NATS 2.9 also for a write that fits but for its overhead.
#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>
#include <thread>

#include "server/cluster/keyed_stream.h"
#include "server/telemetry.h"

namespace roadmap::server {

/// Safe to share between threads. Its functions throw a `Refusal` if JetStream does not answer.
class Room {
 public:
  /// `blob_limit` is on the bytes of `blobs`, or 0. The references must outlive it.
  Room(const NatsConnection& nats, std::string name, const KeyedStream& records,
       const KeyedStream& blobs, std::size_t blob_limit, Telemetry& telemetry);

  /// Learns what the streams hold, and so what other replicas have written. Call it often.
  void Look();
  /// As far as is known, without asking.
  bool Fits(std::size_t bytes);
  /// Calls `write`, which stores `bytes` of a value that has `left` to go, those included.
  /// @throws Refusal with the reason STORE_FULL unless all that is left fits.
  void Fill(std::size_t bytes, std::size_t left, const std::function<void()>& write);

 private:
  // These three need the lock.
  std::int64_t Allowed() const;
  /// At the last look.
  std::int64_t Free() const;
  bool IsMeasureDue() const;

  void KeepMeasuring(const std::stop_token& stop);
  void Measure(const std::stop_token& stop);
  void NoteFailedMeasure(const Refusal& refusal);

  const NatsConnection& nats_;
  std::string name_;
  const KeyedStream& records_;
  const KeyedStream& blobs_;
  std::int64_t blob_limit_;
  Telemetry& telemetry_;

  std::mutex mutex_;
  std::condition_variable_any changed_;
  int copies_ = 0;
  std::int64_t blob_bytes_ = 0;
  std::int64_t held_bytes_ = 0;  ///< Of both streams, if they have several copies.
  // Of all that this replica has begun to write: how much, how much of that is over, and how much
  // was over before the last look.
  std::int64_t begun_ = 0;
  std::int64_t ended_ = 0;
  std::int64_t seen_ = 0;

  /// The larger of the last two measures, since another replica's probe makes one too small.
  std::optional<std::int64_t> capacity_;
  std::int64_t last_capacity_ = 0;
  std::int64_t held_when_measured_ = 0;
  std::chrono::steady_clock::time_point measured_;
  bool has_refused_ = false;  ///< Since then.
  std::int64_t measures_ = 0;
  int failed_measures_ = 0;  ///< In a row.
  std::jthread measurer_;
};

}  // namespace roadmap::server
