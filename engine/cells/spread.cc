#include "engine/cells/spread.h"

#include <queue>

#include "engine/subdivision/neighbours.h"

namespace roadmap::cells {

std::vector<Index> Spreader::ChainTo(Index foreign) const {
  std::vector<Index> chain = {foreign};
  for (Index at = steps_.size() - 1; at != kNoIndex; at = steps_[at].previous) {
    if (steps_[at].leaf != foreign) chain.push_back(steps_[at].leaf);
  }
  std::ranges::reverse(chain);
  return chain;
}

Spreader::Result Spreader::From(const std::vector<Index>& seeds,
                                const std::function<bool(Index)>& is_foreign,
                                const OnChain& on_chain) {
  for (const Step& step : steps_) step_of_[step.leaf] = kNoIndex;
  steps_.clear();
  step_of_.resize(tree_.nodes.size(), kNoIndex);
  struct Offer {
    std::uint64_t rank;  ///< The share, and among equals the earlier first.
    Index leaf;
    Index previous;
    bool operator<(const Offer& other) const { return rank < other.rank; }
  };
  std::priority_queue<Offer> offers;
  std::uint64_t serial = (std::uint64_t{1} << 56) - 1;
  const auto offer = [&](std::uint64_t share, Index leaf, Index previous) {
    offers.push({share << 56 | serial--, leaf, previous});
  };
  for (const Index seed : seeds) offer(255, seed, kNoIndex);

  Index current = 0;
  std::vector<Index> beside;
  Neighbours neighbours(tree_, Kind::kEdge, [&](Index a, Index b, const Touch& touch) {
    if (!sieve_.AreParted(touch.first, touch.second, touch.seam)) {
      beside.push_back(a == current ? b : a);
    }
  });
  Result result;
  std::uint64_t least = -1;
  std::size_t worst = 0;  // All later steps were reached through this one.
  for (int chains = 0; !offers.empty() && !result.was_stopped;) {
    const auto [rank, leaf, previous] = offers.top();
    offers.pop();
    if (step_of_[leaf] != kNoIndex) continue;
    if (previous != kNoIndex && steps_[previous].state != State::kOwn) continue;
    if (steps_.size() % 1024 == 0) context_.Checkpoint();
    if (rank <= least || steps_[worst].state != State::kOwn) {
      least = rank;
      worst = steps_.size();
    }
    step_of_[leaf] = steps_.size();
    steps_.push_back({leaf, previous, State::kOwn});
    current = leaf;
    beside.assign(1, leaf);
    neighbours.Of(leaf);
    const auto foreign = std::ranges::find_if(beside, is_foreign);
    if (foreign == beside.end() && std::ranges::none_of(beside, [&](Index other) {
          return step_of_[other] != kNoIndex && steps_[step_of_[other]].state == State::kForeign;
        })) {
      for (const Index other : beside) {
        if (step_of_[other] == kNoIndex) offer(tree_[other].share, other, step_of_[leaf]);
      }
      continue;
    }
    for (std::size_t i = worst + 1; i < steps_.size(); ++i) steps_[i].state = State::kForeign;
    steps_[worst].state = State::kLeak;
    result.leaks.push_back(steps_[worst].leaf);
    if (foreign != beside.end() && chains++ < 2) result.was_stopped = on_chain(ChainTo(*foreign));
  }
  if (result.was_stopped) result.leaks.clear();
  for (const Step& step : steps_) result.reached.push_back(step.leaf);
  return result;
}

}  // namespace roadmap::cells
