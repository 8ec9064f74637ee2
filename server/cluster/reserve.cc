#include "server/cluster/reserve.h"

#include <algorithm>
#include <utility>

#include "server/cluster/blobs.h"

namespace roadmap::server {
namespace {

constexpr std::size_t kRoomBytes = 1 << 20;
constexpr std::size_t kLeastProbeBytes = 4 << 10;
constexpr std::chrono::seconds kTryInterval{1};

std::string ReserveBlob(const char* word) { return std::string(kReserveStem) + "." + word; }

}  // namespace

void Reserve::Put(const std::string& name, std::string_view bytes) {
  Guard(bytes.size(), [&] { PutBlob(blobs_, name, bytes, &room_); });
}

void Reserve::Put(const std::string& name, StoredValue value) {
  Guard(value.size, [&] { PutBlob(blobs_, name, std::move(value), &room_); });
}

bool Reserve::HasRoom() const { return has_room_ && room_.Fits(kLeastProbeBytes); }

void Reserve::Guard(std::size_t size, const std::function<void()>& put) {
  if (is_spent_) Keep();
  if (is_spent_) throw JetStreamIsFull("only its reserve is left");
  try {
    put();
  } catch (const Refusal& refusal) {
    // One huge value that does not fit says little about the store.
    const std::size_t most = limit_ > 0 ? std::min(kRoomBytes, limit_ / 4) : kRoomBytes;
    if (refusal.reason() == "STORE_FULL") lacking_bytes_ = std::min(size + kLeastProbeBytes, most);
    throw;
  }
}

void Reserve::Spend() {
  const std::lock_guard turn(keeping_);
  is_spent_ = true;
  has_room_ = false;
  for (const char* word : {"whole", "room", "probe"}) RemoveBlob(blobs_, ReserveBlob(word));
}

void Reserve::Keep() {
  const std::lock_guard turn(keeping_);
  const bool is_whole = HasBlob(blobs_, ReserveBlob("whole"));
  const std::size_t lacking = lacking_bytes_;
  if (is_whole) is_spent_ = false;
  if (is_whole && lacking == 0) {
    has_room_ = true;
    return;
  }
  if (is_whole && !room_.Fits(lacking)) {
    has_room_ = false;
    return;
  }
  const auto now = std::chrono::steady_clock::now();
  if (!may_have_room_.exchange(false) && now < next_try_) return;
  next_try_ = now + kTryInterval;
  try {
    if (!is_whole) PutBlob(blobs_, ReserveBlob("room"), std::string(kRoomBytes, ' '));
    if (lacking > 0) PutBlob(blobs_, ReserveBlob("probe"), std::string(lacking, ' '));
    // JetStream takes the write that passes its limit, and refuses the one after.
    PutBlob(blobs_, ReserveBlob("whole"), "");
    lacking_bytes_ = 0;
    is_spent_ = false;
    has_room_ = true;
  } catch (const Refusal& refusal) {
    if (refusal.reason() != "STORE_FULL") throw;
    is_spent_ = !is_whole;
    has_room_ = false;
    if (!is_whole) RemoveBlob(blobs_, ReserveBlob("room"));
  }
  if (lacking > 0) RemoveBlob(blobs_, ReserveBlob("probe"));
}

}  // namespace roadmap::server
