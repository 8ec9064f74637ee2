#include "engine/robot_plan/state_tree.h"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

namespace roadmap::robots {
namespace {

constexpr std::size_t kBucketSize = 32;
/// A far bucket is searched only if it may be nearer by this factor, in squares.
constexpr double kWorthwhile = 3;

}  // namespace

StateTree::StateTree(std::vector<Range> ranges, std::vector<double> weights, const State& root)
    : ranges_(std::move(ranges)), weights_(std::move(weights)) {
  Add(root, 0);
}

void StateTree::Put(std::size_t node, Bucket& bucket) const {
  bucket.values.resize(kBucketSize * ranges_.size());
  for (std::size_t j = 0; j < ranges_.size(); ++j) {
    bucket.values[j * kBucketSize + bucket.nodes.size()] =
        static_cast<float>((*this)[node][j] * weights_[j]);
  }
  bucket.nodes.push_back(node);
}

std::size_t StateTree::Add(const State& state, std::size_t parent) {
  values_.insert(values_.end(), state.begin(), state.end());
  parents_.push_back(parent);
  std::size_t index = 0;
  while (buckets_[index].lower != 0) {
    const Bucket& bucket = buckets_[index];
    index = bucket.lower + (state[bucket.joint] < bucket.at ? 0 : 1);
  }
  Put(size() - 1, buckets_[index]);
  if (buckets_[index].nodes.size() == kBucketSize) Split(index);
  return size() - 1;
}

void StateTree::Split(std::size_t index) {
  std::vector<std::uint32_t> nodes = std::exchange(buckets_[index], {}).nodes;
  std::uint32_t joint = 0;
  const auto value = [&](std::uint32_t node) { return std::pair((*this)[node][joint], node); };
  std::pair<double, std::uint32_t> widest = {0, 0};
  for (; joint < ranges_.size(); ++joint) {
    const auto [low, high] = std::ranges::minmax(nodes, {}, value);
    widest = std::max(widest, {(value(high).first - value(low).first) * weights_[joint], joint});
  }
  joint = widest.second;
  std::ranges::sort(nodes, {}, value);
  const auto lower = static_cast<std::uint32_t>(buckets_.size());
  buckets_[index] = {.lower = lower, .joint = joint, .at = value(nodes[kBucketSize / 2]).first};
  buckets_.resize(lower + 2);
  for (std::size_t i = 0; i < kBucketSize; ++i)
    Put(nodes[i], buckets_[lower + 2 * i / kBucketSize]);
}

Path StateTree::Branch(std::size_t node) const {
  Path path;
  for (;; node = parents_[node]) {
    path.emplace_back((*this)[node].begin(), (*this)[node].end());
    if (node == 0) return path;
  }
}

void StateTree::Search(const Bucket& bucket, const State& state, double square,
                       Found& found) const {
  if (bucket.lower != 0) {
    const double value = state[bucket.joint];
    const std::size_t side = value < bucket.at ? 0 : 1;
    Search(buckets_[bucket.lower + side], state, square, found);
    double step = std::fabs(value - bucket.at);
    if (ranges_[bucket.joint].wraps) step = std::min(step, kHalfTurn - std::fabs(value));
    step *= weights_[bucket.joint];
    square += step * step;
    if (square * kWorthwhile < found.square) {
      Search(buckets_[bucket.lower + 1 - side], state, square, found);
    }
    return;
  }
  std::array<float, kBucketSize> squares{};
  for (std::size_t j = 0; j < ranges_.size(); ++j) {
    const auto value = static_cast<float>(state[j] * weights_[j]);
    const auto turn = static_cast<float>(ranges_[j].wraps ? 2 * kHalfTurn * weights_[j] : 1e18);
    const float* row = &bucket.values[j * kBucketSize];
    for (std::size_t i = 0; i < kBucketSize; ++i) {
      const float step = std::fabs(row[i] - value);
      const float shorter = std::min(step, turn - step);
      squares[i] += shorter * shorter;
    }
  }
  ++found.visited;
  for (std::size_t i = 0; i < bucket.nodes.size(); ++i) {
    if (squares[i] < found.square) found = {bucket.nodes[i], squares[i], found.visited};
  }
}

StateTree::Found StateTree::Nearest(const State& state) const {
  Found found = {.square = std::numeric_limits<double>::max()};
  Search(buckets_[0], state, 0, found);
  return found;
}

}  // namespace roadmap::robots
