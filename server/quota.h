// Something scarce, of which all clients together may hold so much, and each a share.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <string>

namespace roadmap::server {

/// Safe to share between threads.
class Quota {
 public:
  /// Gives its amount back when the last copy goes. It must not outlive the quota.
  using Hold = std::shared_ptr<const void>;

  /// A `share` of 0 is the whole.
  Quota(std::size_t whole, std::size_t share)
      : whole_(whole), share_(share == 0 || share > whole ? whole : share) {}

  /// Null if there is no room. An amount beyond the share takes all of the share, and one beyond
  /// the whole all of that, so that any one thing can be had.
  Hold TryTake(const std::string& owner, std::size_t amount = 1);

  std::size_t whole() const { return whole_; }
  std::size_t share() const { return share_; }
  std::size_t held() const;

 private:
  std::size_t whole_;
  std::size_t share_;
  mutable std::mutex mutex_;
  std::size_t held_ = 0;
  std::map<std::string, std::size_t> held_by_;
};

}  // namespace roadmap::server
