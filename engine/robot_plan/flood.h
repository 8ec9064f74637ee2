// The search for a *barrier*: boxes of states that all collide, and that part the start from the
// goal.
//
// A *flood* spreads from both ends through the boxes that are not proved to collide: first along
// segments that are proved free, then through ever deeper collisions. So the two waters meet where
// collisions are deepest, which is where they are easiest to prove. Only the boxes there are
// halved, and the flood runs again. If the waters no longer meet there is no path, and if they meet
// along free segments, these are one.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/robot_plan/box_tree.h"
#include "engine/robot_plan/overlap.h"
#include "engine/robot_plan/tree_search.h"
#include "engine/robot_plan/waters.h"
#include "engine/robot_task/certificate.h"

namespace roadmap::robots {

class Flood {
 public:
  enum class Outcome : std::uint8_t { kUndecided, kPath, kBarrier, kExhausted };

  /// @pre All that moves in the sweeper's rig is balls, and there is no hull.
  Flood(Sweeper& sweeper, const Ends& ends, const Context& context);

  /// One flood, and the halving that it calls for.
  Outcome Advance();
  /// After kPath. It is yet to be unwound.
  Path FoundPath() const;
  /// After kBarrier: the boxes, with the rig's solids for pieces. Pairs of owners that the barrier
  /// can do without are left out.
  std::vector<BoxNode> FoundBarrier() const;

  /// Beside the sweeper's.
  std::uint64_t work() const { return work_; }
  std::size_t Bytes() const;

 private:
  static constexpr std::uint32_t kNoTest = -1;
  struct Box {
    std::uint32_t blocked_by = kNoTest;
    std::uint16_t level = 0;  ///< It grows with the depth of collision at its middle.
    std::uint16_t halve = 0;  ///< The coordinate to halve next.
    float size = 0;           ///< About how far the robot moves in it.
    std::uint8_t ends = 0;    ///< Bit 0 if it may hold the start, and bit 1 the goal.
    bool free = false;        ///< Its point seems to be.
  };

  /// An end that it holds, or else its middle.
  void PointOf(std::size_t box, State& point) const;
  void Judge(std::size_t first);
  void JudgeLane(std::size_t index, std::size_t lane, std::span<const OpenTest> open);
  Waters Sources() const;
  bool JoinFreely(Waters& waters);
  std::vector<Face> Meetings(Waters& waters);
  bool Halve(std::uint32_t box, std::size_t coordinate);
  void Settle(std::size_t first);
  std::pair<std::size_t, std::size_t> OwnersOf(std::uint32_t test) const;

  Sweeper& sweeper_;
  const Rig& rig_;
  Ends ends_;
  const Context& context_;
  OverlapProver prover_;
  BoxTree tree_;
  std::vector<Box> boxes_;
  std::vector<Face> faces_;           ///< Between boxes that are neither split nor blocked.
  std::vector<std::uint32_t> seeds_;  ///< The boxes with ends.
  State halves_;
  std::uint64_t work_ = 0;
};

}  // namespace roadmap::robots
