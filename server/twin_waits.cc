#include "server/twin_waits.h"

namespace roadmap::server {

std::vector<JobStore::Waiter> TwinWaits::Overdue(const std::vector<JobStore::Waiter>& waiters) {
  // Long enough for the job to be taken up when its twin ends without an answer.
  constexpr std::chrono::seconds kMemory{5};
  const Clock::time_point now = Clock::now();
  const std::lock_guard lock(mutex_);
  std::vector<JobStore::Waiter> overdue;
  for (const JobStore::Waiter& waiter : waiters) {
    Wait& wait = waits_.try_emplace(waiter.key.id, Wait{now, now}).first->second;
    wait.last = now;
    if (std::chrono::duration<double>(now - wait.first).count() >= waiter.timeout_seconds)
      overdue.push_back(waiter);
  }
  std::erase_if(waits_, [&](const auto& wait) { return now - wait.second.last > kMemory; });
  return overdue;
}

double TwinWaits::SecondsWaited(const std::string& id) const {
  const std::lock_guard lock(mutex_);
  const auto wait = waits_.find(id);
  if (wait == waits_.end()) return 0;
  return std::chrono::duration<double>(wait->second.last - wait->second.first).count();
}

}  // namespace roadmap::server
