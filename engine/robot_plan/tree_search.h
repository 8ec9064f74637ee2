// The search for a path: two trees grow towards random states and towards each other (Kuffner and
// LaValle, "RRT-Connect: an efficient approach to single-query path planning"). Every edge is
// proved free before it is added.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "engine/robot/sweeper.h"
#include "engine/robot_plan/state_tree.h"
#include "engine/runtime/random.h"

namespace roadmap::robots {

struct Ends {
  State start;
  State goal;
  /// The gap that each edge must keep. At the ends, all gaps are well above twice this.
  double need = 0;
};

/// In [0, 1).
inline double Fraction(Random& random) {
  return static_cast<double>(random.Next() >> 11) * 0x1p-53;
}

/// A path of some of the joints alone, which a path of more joints is likely to follow.
struct Guide {
  std::vector<std::size_t> joints;
  Path path;
};

class TreeSearch {
 public:
  TreeSearch(Sweeper& sweeper, const Ends& ends, Random random);

  /// Goes on for about this much work. The path is yet to be unwound.
  std::optional<Path> Run(std::uint64_t allowance);
  /// From now on, some targets lie near the guide.
  void Follow(Guide guide) { guide_ = std::move(guide); }

 private:
  struct Side {
    StateTree tree;
    std::vector<std::uint16_t> failures = {0};  ///< Of the steps tried from each node.
    std::uint64_t work = 0;
  };

  void Plant();
  void Draw(const Side& side, double stride);
  void DrawNearGuide(double stride);
  double Nudged(std::size_t joint, double value, double most);
  StateTree::Found Nearest(const Side& side);
  /// Steps from the node towards `target_`, by this share of the way.
  bool Extend(Side& side, std::size_t& node, double share);
  std::optional<Path> Grow(std::size_t index);
  std::uint64_t Work() const { return own_work_ + sweeper_.work(); }

  Sweeper& sweeper_;
  const std::vector<Range>& ranges_;
  Ends ends_;
  Guide guide_;
  Random random_;
  std::vector<double> weights_;
  double stride_ = 0;
  std::vector<Side> sides_;
  State target_;
  State from_;
  State to_;
  std::uint64_t steps_ = 0;
  std::uint64_t own_work_ = 0;
};

}  // namespace roadmap::robots
