// Boxes of states, made by halving the box of all states again and again.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/robot/rig.h"

namespace roadmap::robots {

/// The upper face of one box, in this coordinate, overlaps the lower face of another.
struct Face {
  std::uint32_t low = 0;
  std::uint32_t high = 0;
  std::uint16_t coordinate = 0;
  /// What is known of the segment between the two boxes' points.
  enum class Way : std::uint8_t { kUntried, kClear, kShut } way = Way::kUntried;
};

class BoxTree {
 public:
  explicit BoxTree(const std::vector<Range>& ranges)
      : ranges_(ranges), codes_(ranges.size(), kWhole / 2) {}

  std::size_t size() const { return nodes_.size(); }
  double Middle(std::size_t box, std::size_t j) const {
    return ranges_[j].low + Code(box, j) * Unit(j);
  }
  double Half(std::size_t box, std::size_t j) const { return HalfCode(box, j) * Unit(j); }
  bool CanSplit(std::size_t box, std::size_t j) const { return HalfCode(box, j) > 1; }
  /// The box's lower half, which the upper follows; 0 if it is not split.
  std::uint32_t Lower(std::size_t box) const { return nodes_[box].lower; }
  std::uint32_t Halved(std::size_t box) const { return nodes_[box].coordinate; }

  /// Returns the face between the halves.
  Face Split(std::size_t box, std::size_t j) {
    const auto lower = static_cast<std::uint32_t>(size());
    nodes_[box] = {lower, static_cast<std::uint16_t>(j)};
    nodes_.resize(lower + 2);
    for (const bool upper : {false, true}) {
      for (std::size_t i = 0; i < ranges_.size(); ++i) {
        const std::uint32_t step = i == j ? HalfCode(box, i) / 2 : 0;
        codes_.push_back(upper ? Code(box, i) + step : Code(box, i) - step);
      }
    }
    return Between(box);
  }
  /// @pre The box is split.
  Face Between(std::size_t box) const {
    return {Lower(box), Lower(box) + 1, nodes_[box].coordinate};
  }

  /// Those at which the whole box meets itself, as continuous joints wrap.
  std::vector<Face> Seams() const {
    std::vector<Face> seams;
    for (std::size_t j = 0; j < ranges_.size(); ++j) {
      if (ranges_[j].wraps) seams.push_back({0, 0, static_cast<std::uint16_t>(j)});
    }
    return seams;
  }

  /// Visits the faces between boxes that are not split, which together make up this one.
  template <class Visit>
  void Refine(const Face& face, const Visit& visit) const {
    const bool low = Lower(face.low) != 0;
    const std::uint32_t box = low ? face.low : face.high;
    if (Lower(box) == 0) return visit(face);
    const std::uint32_t other = low ? face.high : face.low;
    const std::size_t j = Halved(box);
    const bool across = j == face.coordinate;
    const std::uint32_t middle = Code(box, j);
    const auto descend = [&](std::uint32_t half) {
      Refine({low ? half : other, low ? other : half, face.coordinate}, visit);
    };
    if (across ? !low : Code(other, j) - HalfCode(other, j) < middle) descend(Lower(box));
    if (across ? low : Code(other, j) + HalfCode(other, j) > middle) descend(Lower(box) + 1);
  }

 private:
  static constexpr std::uint32_t kWhole = 1U << 31;
  struct Node {
    std::uint32_t lower = 0;
    std::uint16_t coordinate = 0;
  };

  /// A middle, in steps of `Unit`. Its lowest set bit is half the box's width.
  std::uint32_t Code(std::size_t box, std::size_t j) const {
    return codes_[box * ranges_.size() + j];
  }
  std::uint32_t HalfCode(std::size_t box, std::size_t j) const {
    return Code(box, j) & -Code(box, j);
  }
  double Unit(std::size_t j) const { return (ranges_[j].high - ranges_[j].low) / kWhole; }

  const std::vector<Range>& ranges_;
  std::vector<std::uint32_t> codes_;
  std::vector<Node> nodes_ = {Node()};
};

}  // namespace roadmap::robots
