// One relaxation being decided: a search looks for its path while a flood looks for its barrier.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/robot_plan/flood.h"
#include "engine/robot_plan/relaxation.h"

namespace roadmap::robots {

class Attempt {
 public:
  Attempt(Relaxation relaxation, Random random, const Context& context);
  Attempt(const Attempt&) = delete;
  Attempt& operator=(const Attempt&) = delete;

  /// Goes on for about this much work, less what it overspent before.
  void Run(std::uint64_t allowance);
  /// Passes it to the search, if it is of some of this relaxation's joints.
  void Follow(Guide guide);
  /// Frees the flood's memory for good.
  void StopFlood() { flood_.reset(); }

  const Relaxation& relaxation() const { return relaxation_; }
  const std::optional<Path>& path() const { return path_; }
  const std::optional<Barrier>& barrier() const { return barrier_; }
  bool IsFlooding() const { return flood_.has_value(); }
  std::uint64_t Work() const { return searched_ + flooded_; }
  std::size_t Bytes() const { return flood_ ? flood_->Bytes() : 0; }

 private:
  Barrier Written(std::vector<BoxNode> boxes) const;

  Relaxation relaxation_;
  PairTests tests_;
  Sweeper sweeper_;
  TreeSearch search_;
  std::optional<Flood> flood_;
  std::uint64_t allowed_ = 0;
  std::uint64_t searched_ = 0;
  std::uint64_t flooded_ = 0;
  std::optional<Path> path_;
  std::optional<Barrier> barrier_;
};

}  // namespace roadmap::robots
