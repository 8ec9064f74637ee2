#include "engine/robot_plan/tree_search.h"

#include <algorithm>

namespace roadmap::robots {
namespace {

/// The longest step, as a share of the diagonal of all states.
constexpr double kStrideShare = 0.08;
/// A joint that moves little still counts this much, beside the one that moves most.
constexpr double kLeastWeight = 0.3;
/// Beyond this many values in the trees, they start afresh.
constexpr std::size_t kMostValues = 4'000'000;
constexpr std::uint64_t kWorkPerBucket = 25;
constexpr std::uint64_t kWorkPerStep = 30;
/// This share of the targets that are drawn from afar lies within so many strides of the guide.
constexpr double kGuidedShare = 0.6;
constexpr double kGuideStrides = 0.5;
/// This share of the targets lies within so many strides of the best of some nodes.
constexpr double kLocalShare = 0.5;
constexpr int kRivals = 2;
constexpr unsigned kLocalStrides = 2;
/// A stride is the longest, or is halved fewer times than this.
constexpr unsigned kStrideScales = 3;
/// A node that has failed more often than this is tried ever more seldom.
constexpr unsigned kPatience = 8;
constexpr unsigned kLargerTreeOneIn = 16;

}  // namespace

TreeSearch::TreeSearch(Sweeper& sweeper, const Ends& ends, Random random)
    : sweeper_(sweeper),
      ranges_(sweeper.rig().ranges),
      ends_(ends),
      random_(random),
      target_(ranges_.size()),
      to_(ranges_.size()) {
  const std::vector<double>& speeds = sweeper.tests().speeds;
  double fastest = 1e-9;
  for (const double speed : speeds) fastest = std::max(fastest, speed);
  for (std::size_t j = 0; j < ranges_.size(); ++j) {
    weights_.push_back(std::max(kLeastWeight, speeds[j] / fastest));
    const double width = (ranges_[j].high - ranges_[j].low) * weights_[j];
    stride_ += width * width;
    if (!ranges_[j].wraps) continue;
    for (State* end : {&ends_.start, &ends_.goal}) (*end)[j] = ranges_[j].Step(0, (*end)[j]);
  }
  stride_ = kStrideShare * std::sqrt(stride_);
}

void TreeSearch::Plant() {
  sides_.clear();
  for (const State* end : {&ends_.start, &ends_.goal}) {
    sides_.push_back({StateTree(ranges_, weights_, *end)});
  }
}

double TreeSearch::Nudged(std::size_t joint, double value, double most) {
  const Range& range = ranges_[joint];
  value += (2 * Fraction(random_) - 1) * most / weights_[joint];
  return range.wraps ? range.Step(0, value) : std::clamp(value, range.low, range.high);
}

void TreeSearch::DrawNearGuide(double stride) {
  const std::size_t segment = random_.Below(guide_.path.size() - 1);
  const State& from = guide_.path[segment];
  const State& to = guide_.path[segment + 1];
  const double along = Fraction(random_);
  const double most = stride * Fraction(random_) * kGuideStrides;
  for (std::size_t i = 0; i < guide_.joints.size(); ++i) {
    const std::size_t j = guide_.joints[i];
    target_[j] = Nudged(j, from[i] + ranges_[j].Step(from[i], to[i]) * along, most);
  }
}

/// A tree in a pocket is nearest to most states at the same few nodes, which face a wall. So some
/// targets are drawn near a node that has seldom failed.
void TreeSearch::Draw(const Side& side, double stride) {
  if (Fraction(random_) >= kLocalShare) {
    for (std::size_t j = 0; j < ranges_.size(); ++j) {
      target_[j] = ranges_[j].low + (ranges_[j].high - ranges_[j].low) * Fraction(random_);
    }
    if (!guide_.path.empty() && Fraction(random_) < kGuidedShare) DrawNearGuide(stride);
    return;
  }
  std::size_t node = random_.Below(side.tree.size());
  for (int i = 0; i < kRivals; ++i) {
    const std::size_t other = random_.Below(side.tree.size());
    if (side.failures[other] < side.failures[node]) node = other;
  }
  for (std::size_t j = 0; j < ranges_.size(); ++j) {
    target_[j] = Nudged(j, side.tree[node][j], kLocalStrides * stride);
  }
}

StateTree::Found TreeSearch::Nearest(const Side& side) {
  const StateTree::Found found = side.tree.Nearest(target_);
  own_work_ += kWorkPerStep + kWorkPerBucket * found.visited;
  return found;
}

bool TreeSearch::Extend(Side& side, std::size_t& node, double share) {
  from_.assign(side.tree[node].begin(), side.tree[node].end());
  for (std::size_t j = 0; j < ranges_.size(); ++j) {
    to_[j] = from_[j] + ranges_[j].Step(from_[j], target_[j]) * share;
  }
  if (!sweeper_.Clears(from_, to_, ends_.need)) {
    if (side.failures[node] < 1000) ++side.failures[node];
    return false;
  }
  for (std::size_t j = 0; j < ranges_.size(); ++j) {
    if (ranges_[j].wraps) to_[j] = ranges_[j].Step(0, to_[j]);
  }
  node = side.tree.Add(to_, node);
  side.failures.push_back(0);
  return true;
}

std::optional<Path> TreeSearch::Grow(std::size_t index) {
  Side& side = sides_[index];
  Side& other = sides_[1 - index];
  // Short steps get through narrow places, and long ones across open space.
  const double stride = stride_ / static_cast<double>(1 << random_.Below(kStrideScales));
  Draw(side, stride);
  auto [node, square, visited] = Nearest(side);
  if (side.failures[node] > kPatience && random_.Below(side.failures[node]) > kPatience)
    return std::nullopt;
  if (!Extend(side, node, stride / std::max(stride, std::sqrt(square)))) return std::nullopt;
  target_ = to_;
  StateTree::Found near = Nearest(other);
  for (auto left = static_cast<int>(std::sqrt(near.square) / stride_) + 1; left > 0; --left) {
    if (!Extend(other, near.node, 1.0 / left)) return std::nullopt;
  }
  Path path = sides_[0].tree.Branch(index == 0 ? node : near.node);
  std::ranges::reverse(path);
  const Path rest = sides_[1].tree.Branch(index == 0 ? near.node : node);
  path.insert(path.end(), rest.begin() + 1, rest.end());
  if (rest.size() == 1) path.back() = rest.back();
  return path;
}

std::optional<Path> TreeSearch::Run(std::uint64_t allowance) {
  const std::uint64_t limit = Work() + allowance;
  if (sides_.empty()) {
    Path straight = Unwound(sweeper_.rig(), {ends_.start, ends_.goal});
    if (sweeper_.Clears(straight[0], straight[1], ends_.need)) return straight;
    Plant();
  }
  while (Work() < limit) {
    const std::size_t first = sides_[0].tree.size();
    const std::size_t second = sides_[1].tree.size();
    if ((first + second) * ranges_.size() > kMostValues) Plant();
    // The smaller tree is the one in trouble, but the other is never starved.
    const bool smaller = ++steps_ % kLargerTreeOneIn != 0;
    if (std::optional<Path> path = Grow((first <= second) == smaller ? 0 : 1)) return path;
  }
  return std::nullopt;
}

}  // namespace roadmap::robots
