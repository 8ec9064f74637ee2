#include "server/cluster/room.h"

#include <algorithm>
#include <limits>
#include <random>
#include <utility>

#include "server/cluster/node_probe.h"
#include "server/pause.h"

namespace roadmap::server {
namespace {

constexpr std::int64_t kNoLimit = std::numeric_limits<std::int64_t>::max() / 2;
/// What JetStream counts for a value beside its bytes: its subject, its headers and a frame.
constexpr std::int64_t kValueOverhead = 200;
/// A replica looks again before it has taken this part of the room, so that so many can write at
/// once and pass the limit by no more than the pieces that are under way.
constexpr std::int64_t kWritersAtOnce = 16;
/// What a replica may write while it waits for its first measure.
constexpr std::int64_t kBytesOnTrust = 512 << 10;
/// A probe asks for this beyond what is held, and no more: meanwhile nobody else can reserve it.
constexpr std::int64_t kProbedBytes = std::int64_t{4} << 30;
/// After so many it goes on without a measure, as in an account that allows no further stream.
constexpr int kMostFailedMeasures = 3;
constexpr std::chrono::seconds kMeasurePatience{10};
constexpr std::chrono::seconds kMeasureIntervalIfShort{30};
constexpr std::chrono::minutes kMeasureInterval{10};

}  // namespace

Room::Room(const NatsConnection& nats, std::string name, const KeyedStream& records,
           const KeyedStream& blobs, std::size_t blob_limit, Telemetry& telemetry)
    : nats_(nats),
      name_(std::move(name)),
      records_(records),
      blobs_(blobs),
      blob_limit_(blob_limit > 0 ? static_cast<std::int64_t>(blob_limit) : kNoLimit),
      telemetry_(telemetry),
      measurer_([this](const std::stop_token& stop) { KeepMeasuring(stop); }) {}

std::int64_t Room::Allowed() const {
  // With one copy JetStream only refuses writes at its limit, and the reserve is enough.
  if (copies_ < 2 || !capacity_) return kNoLimit;
  return blob_limit_ == kNoLimit ? *capacity_ / 2 : *capacity_ / 8 * 7;
}

std::int64_t Room::Free() const {
  return std::min(blob_limit_ - blob_bytes_, Allowed() - held_bytes_);
}

void Room::Look() {
  std::unique_lock lock(mutex_);
  const std::int64_t ended = ended_;
  lock.unlock();
  const KeyedStream::Status blobs = blobs_.Inspect();
  const std::int64_t record_bytes = blobs.copies > 1 ? records_.Inspect().bytes : 0;
  lock.lock();
  if (ended < seen_) return;
  seen_ = ended;
  copies_ = blobs.copies;
  blob_bytes_ = blobs.bytes;
  held_bytes_ = blobs.bytes + record_bytes;
  if (IsMeasureDue()) changed_.notify_all();
}

bool Room::Fits(std::size_t bytes) {
  const std::lock_guard lock(mutex_);
  const bool fits = begun_ - seen_ + static_cast<std::int64_t>(bytes) <= Free();
  if (!fits) has_refused_ = true;
  return fits;
}

void Room::Fill(std::size_t bytes, std::size_t left, const std::function<void()>& write) {
  const std::int64_t taken = static_cast<std::int64_t>(bytes) + kValueOverhead;
  const std::int64_t needed = static_cast<std::int64_t>(left) + kValueOverhead;
  std::unique_lock lock(mutex_);
  if (!changed_.wait_for(lock, kMeasurePatience, [&] {
        return copies_ < 2 || capacity_ || failed_measures_ >= kMostFailedMeasures ||
               begun_ + needed <= kBytesOnTrust;
      })) {
    throw NatsIsUnavailable("it has not yet told how much its nodes can hold");
  }
  if (begun_ - seen_ + taken > Free() / kWritersAtOnce || begun_ - seen_ + needed > Free()) {
    lock.unlock();
    Look();
    lock.lock();
  }
  if (begun_ - seen_ + needed > Allowed() - held_bytes_ && measures_ == 1) {
    // Replicas that start together find each other's probes, so one measure does not refuse.
    has_refused_ = true;
    changed_.notify_all();
    changed_.wait_for(lock, kMeasurePatience,
                      [&] { return measures_ > 1 || failed_measures_ > 0; });
  }
  if (begun_ - seen_ + needed > Free()) {
    has_refused_ = true;
    const std::string megabytes = std::to_string(Allowed() >> 20);
    throw JetStreamIsFull(Free() == blob_limit_ - blob_bytes_ ? "at --max-store-mb"
                          : blob_limit_ == kNoLimit
                              ? "without --max-store-mb, jobs get half of its nodes' room, " +
                                    megabytes + " MB"
                              : "its nodes can safely hold " + megabytes + " MB");
  }
  begun_ += taken;
  lock.unlock();
  const std::shared_ptr<void> ending(nullptr, [&](void*) {
    const std::lock_guard relock(mutex_);
    ended_ += taken;
  });
  write();
}

bool Room::IsMeasureDue() const {
  if (copies_ < 2) return false;
  if (!capacity_ && failed_measures_ < kMostFailedMeasures) return true;
  if (measures_ == 1 && has_refused_ && failed_measures_ == 0) return true;
  // A probe may have found less than there is, so the limit is renewed well before it is met.
  if (failed_measures_ == 0 &&
      held_bytes_ - held_when_measured_ >
          std::max((last_capacity_ - held_when_measured_) / 4, kBytesOnTrust)) {
    return true;
  }
  const bool is_short = has_refused_ || failed_measures_ > 0;
  return std::chrono::steady_clock::now() - measured_ >
         (is_short ? kMeasureIntervalIfShort : kMeasureInterval);
}

void Room::Measure(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  const std::int64_t before = held_bytes_;
  const int copies = copies_;
  lock.unlock();
  const std::int64_t most = before + kProbedBytes;
  const std::optional<std::int64_t> free = FreeBytesOfNodes(nats_, name_, copies, most, stop);
  if (!free) return;
  Look();
  lock.lock();
  // The nodes reported at some time between the two looks.
  held_when_measured_ = std::min(before, held_bytes_);
  const std::int64_t capacity = held_when_measured_ + *free;
  const std::int64_t earlier = Allowed();
  capacity_ = std::max(capacity, std::exchange(last_capacity_, capacity));
  measured_ = std::chrono::steady_clock::now();
  has_refused_ = false;
  ++measures_;
  failed_measures_ = 0;
  changed_.notify_all();
  if (std::abs(Allowed() - earlier) > earlier / 8) {
    telemetry_.Log("room in NATS",
                   {{*free == most ? "at_least_mb" : "mb", std::to_string(Allowed() >> 20)}});
  }
}

void Room::KeepMeasuring(const std::stop_token& stop) {
  std::random_device random;
  std::unique_lock lock(mutex_);
  while (changed_.wait(lock, stop, [&] { return IsMeasureDue(); }) && !stop.stop_requested()) {
    lock.unlock();
    try {
      Measure(stop);
    } catch (const Refusal& refusal) {
      // Replicas that got in each other's way must not try again together.
      Pause(std::uniform_real_distribution(0.2, 2.0)(random), stop);
      if (!stop.stop_requested()) NoteFailedMeasure(refusal);
    }
    lock.lock();
  }
}

void Room::NoteFailedMeasure(const Refusal& refusal) {
  try {
    Look();
  } catch (const Refusal&) {
    // An outage says nothing of whether probes are allowed.
    return;
  }
  const std::lock_guard lock(mutex_);
  measured_ = std::chrono::steady_clock::now();
  if (++failed_measures_ != kMostFailedMeasures) return;
  changed_.notify_all();
  telemetry_.Warn("cannot measure the room in NATS; keep --max-store-mb below its max_file_store",
                  {{"cause", refusal.what()}});
}

}  // namespace roadmap::server
