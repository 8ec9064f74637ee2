#include "engine/robot_plan/attempt.h"

#include <algorithm>
#include <map>
#include <utility>

namespace roadmap::robots {
namespace {

/// The search gets this much work before the flood starts, and then one part in so many.
constexpr std::uint64_t kSearchAlone = 200'000;
constexpr std::uint64_t kSearchOneIn = 6;

}  // namespace

Attempt::Attempt(Relaxation relaxation, Random random, const Context& context)
    : relaxation_(std::move(relaxation)),
      tests_(relaxation_.rig),
      sweeper_(relaxation_.rig, tests_, context),
      search_(sweeper_, relaxation_.ends, random),
      flood_(std::in_place, sweeper_, relaxation_.ends, context) {}

void Attempt::Run(std::uint64_t allowance) {
  allowed_ += allowance;
  const std::uint64_t due = std::min(allowed_, kSearchAlone + allowed_ / kSearchOneIn);
  path_ = search_.Run(due - searched_);
  searched_ = due;
  while (!path_ && flood_ && Work() < allowed_) {
    const std::uint64_t before = flood_->work() + sweeper_.work();
    const Flood::Outcome outcome = flood_->Advance();
    flooded_ += flood_->work() + sweeper_.work() - before;
    if (outcome == Flood::Outcome::kPath) path_ = flood_->FoundPath();
    if (outcome == Flood::Outcome::kBarrier) barrier_ = Written(flood_->FoundBarrier());
    if (outcome != Flood::Outcome::kUndecided) StopFlood();
  }
}

void Attempt::Follow(Guide guide) {
  const std::vector<std::size_t>& own = relaxation_.joints;
  if (!std::ranges::includes(own, guide.joints)) return;
  for (std::size_t& joint : guide.joints) joint = std::ranges::find(own, joint) - own.begin();
  search_.Follow(std::move(guide));
}

Barrier Attempt::Written(std::vector<BoxNode> boxes) const {
  Barrier barrier = {{}, relaxation_.joints, 0, std::move(boxes)};
  if (barrier.joints.empty()) barrier.cube = relaxation_.rig.ranges[0].high;
  std::map<std::uint32_t, std::uint32_t> numbers;
  for (BoxNode& box : barrier.boxes) {
    if (box.verdict != Verdict::kBlocked) continue;
    for (std::uint32_t* piece : {&box.first, &box.second}) {
      const auto [entry, added] = numbers.emplace(*piece, numbers.size());
      if (added) barrier.pieces.push_back(relaxation_.pieces[*piece]);
      *piece = entry->second;
    }
  }
  return barrier;
}

}  // namespace roadmap::robots
