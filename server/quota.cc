#include "server/quota.h"

#include <algorithm>

namespace roadmap::server {

Quota::Hold Quota::TryTake(const std::string& owner, std::size_t amount) {
  amount = std::min(amount, share_);
  {
    const std::lock_guard lock(mutex_);
    std::size_t& own = held_by_[owner];
    if (share_ == 0 || held_ + amount > whole_ || own + amount > share_) return nullptr;
    held_ += amount;
    own += amount;
  }
  return {this, [this, owner, amount](const void*) {
            const std::lock_guard lock(mutex_);
            held_ -= amount;
            held_by_[owner] -= amount;
          }};
}

std::size_t Quota::held() const {
  const std::lock_guard lock(mutex_);
  return held_;
}

}  // namespace roadmap::server
