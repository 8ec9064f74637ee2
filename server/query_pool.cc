#include "server/query_pool.h"

#include <algorithm>

#include "server/compute/overseer.h"

namespace roadmap::server {
namespace {

constexpr std::size_t kScenesRemembered = 16;

}  // namespace

QueryPool::QueryPool(const ServerOptions& options)
    : turns_(options.queries, options.client_queries) {
  for (int i = 0; i < options.queries; ++i) idle_.push_back({NewRunner(options.worker_command)});
  if (!idle_.empty()) idle_.front().runner->WarmUp();
}

void QueryPool::GrantTurns() {
  for (Caller& caller : callers_) {
    if (caller.hold) continue;
    caller.hold = turns_.TryTake(caller.owner);
    if (caller.hold) caller.has_turn.notify_one();
  }
}

QueryPool::Turn QueryPool::Take(const std::string& owner, const std::string& scene_name,
                                const Impatience& gives_up) {
  std::unique_lock lock(mutex_);
  const auto caller = callers_.emplace(callers_.end(), owner);
  GrantTurns();
  while (!caller->hold && !gives_up()) caller->has_turn.wait_for(lock, 2 * kOversightInterval);
  Quota::Hold hold = std::move(caller->hold);
  callers_.erase(caller);
  if (!hold) return nullptr;

  auto slot = std::ranges::find_if(
      idle_, [&](const Slot& one) { return std::ranges::count(one.scenes, scene_name) > 0; });
  if (slot == idle_.end()) {
    slot = idle_.begin();
    slot->scenes.push_front(scene_name);
    slot->scenes.resize(std::min(slot->scenes.size(), kScenesRemembered));
  }
  busy_.splice(busy_.end(), idle_, slot);
  return {slot->runner.get(), [this, slot, hold = std::move(hold)](Runner*) mutable {
            const std::lock_guard relock(mutex_);
            idle_.splice(idle_.begin(), busy_, slot);
            hold.reset();
            GrantTurns();
          }};
}

}  // namespace roadmap::server
