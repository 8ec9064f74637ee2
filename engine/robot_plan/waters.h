// Which boxes a flood has joined, and which end each group of them has been reached from.
#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

namespace roadmap::robots {

class Waters {
 public:
  /// Each box starts as a water of its own.
  explicit Waters(std::size_t boxes) : parents_(boxes + 2) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  static constexpr std::uint32_t kStart = 0;
  static constexpr std::uint32_t kGoal = 1;

  /// kStart, kGoal, or a higher number for water that neither has reached.
  std::uint32_t Of(std::uint32_t box) {
    std::uint32_t at = box + 2;
    while (parents_[at] != at) at = parents_[at] = parents_[parents_[at]];
    return at;
  }

  /// Joins two waters, unless they are the start's and the goal's. Returns whether they are.
  bool Meet(std::uint32_t a, std::uint32_t b) {
    if (a + b == kStart + kGoal) return true;
    parents_[a < b ? b : a] = a < b ? a : b;
    return false;
  }

 private:
  std::vector<std::uint32_t> parents_;
};

}  // namespace roadmap::robots
