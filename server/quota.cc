#include "server/quota.h"

#include <algorithm>

namespace roadmap::server {

Quota::Hold Quota::TryTake(const std::string& owner, std::size_t amount) {
  amount = std::min(amount, whole_);
  const std::size_t of_share = std::min(amount, share_);
  {
    const std::lock_guard lock(mutex_);
    std::size_t& own = held_by_[owner];
    if (share_ == 0 || held_ + amount > whole_ || own + of_share > share_) return nullptr;
    held_ += amount;
    own += of_share;
  }
  return {this, [this, owner, amount, of_share](const void*) {
            const std::lock_guard lock(mutex_);
            held_ -= amount;
            held_by_[owner] -= of_share;
          }};
}

std::size_t Quota::held() const {
  const std::lock_guard lock(mutex_);
  return held_;
}

}  // namespace roadmap::server
