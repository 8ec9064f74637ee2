// Where the boxes of a barrier lie, and which of them touch.
//
// A free state lies only in boxes that are not blocked, and the boxes round any state are joined by
// faces. So a free path from one side to the other would cross a face between the two sides.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "engine/robot_check/enclosed_robot.h"
#include "engine/runtime/context.h"

namespace roadmap::robots::check {

class BarrierBoxes {
 public:
  /// @throws Error if the nodes are no tree of halvings.
  BarrierBoxes(const std::vector<BoxNode>& nodes, const std::vector<Bounds>& bounds,
               const Context& context);

  /// The box's middle and its half widths.
  std::pair<Box, Box> Extent(std::size_t node) const;
  /// Whether a box with this verdict may hold the point, up to whole turns.
  bool MayHold(Verdict verdict, const Box& point, std::size_t node = 0) const;
  bool SidesTouch() const;

 private:
  /// In steps of 2^-31 of the whole range.
  struct Span {
    std::uint32_t low = 0;
    std::uint32_t high = 1U << 31;
  };

  /// Returns the node after the last one below this.
  std::size_t Index(std::size_t node, std::size_t depth);
  const Span& SpanOf(std::size_t node, std::size_t j) const {
    return spans_[node * bounds_.size() + j];
  }
  /// Across the plane in which `below` ends, in coordinate j, and `above` begins.
  bool Touch(std::size_t below, std::size_t above, std::size_t j) const;

  const std::vector<BoxNode>& nodes_;
  const std::vector<Bounds>& bounds_;
  const Context& context_;
  std::vector<std::size_t> uppers_;  ///< Of each split, its upper half.
  std::vector<Span> spans_;
};

}  // namespace roadmap::robots::check
