// A tree of states that grows from one end of a task, with a k-d tree to find the nearest.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/robot/rig.h"

namespace roadmap::robots {

class StateTree {
 public:
  /// Distances count each joint's step times its weight.
  StateTree(std::vector<Range> ranges, std::vector<double> weights, const State& root);

  /// @pre Continuous joints are in their ranges.
  std::size_t Add(const State& state, std::size_t parent);
  std::size_t size() const { return parents_.size(); }
  std::span<const double> operator[](std::size_t node) const {
    return std::span(values_).subspan(node * ranges_.size(), ranges_.size());
  }
  /// From the node to the root.
  Path Branch(std::size_t node) const;

  struct Found {
    std::size_t node = 0;
    double square = 0;  ///< Of the distance.
    std::size_t visited = 0;
  };
  /// In a large tree, it may be only nearly the nearest.
  Found Nearest(const State& state) const;

 private:
  struct Bucket {
    std::vector<std::uint32_t> nodes = {};
    std::vector<float> values = {};  ///< Weighted, a row for each joint.
    std::uint32_t lower = 0;         ///< If it is split: its first half, which the second follows.
    std::uint32_t joint = 0;
    double at = 0;
  };

  void Put(std::size_t node, Bucket& bucket) const;
  void Split(std::size_t index);
  void Search(const Bucket& bucket, const State& state, double square, Found& found) const;

  std::vector<Range> ranges_;
  std::vector<double> weights_;
  std::vector<double> values_;
  std::vector<std::uint32_t> parents_;
  std::vector<Bucket> buckets_ = {Bucket()};
};

}  // namespace roadmap::robots
