// Finding where a flood leaks.
//
// The flood spreads from its seeds, always into the leaf with the largest share inside the set.
// When it meets a foreign leaf, the worst leaf on its way there is a *leak*, and all that it
// reached through that leaf is foreign from then on. So one pass finds a leak on every way out.
#pragma once

#include <functional>
#include <vector>

#include "engine/subdivision/sieve.h"

namespace roadmap::cells {

class Spreader {
 public:
  struct Result {
    std::vector<Index> leaks;  ///< None if the flood is closed, or was stopped.
    std::vector<Index> reached;
    bool was_stopped = false;
  };

  /// Hears of the first few chains of neighbours from a seed to a foreign leaf, and returns whether
  /// to stop.
  using OnChain = std::function<bool(const std::vector<Index>& chain)>;

  Spreader(const Tree& tree, Sieve& sieve, const Context& context)
      : tree_(tree), sieve_(sieve), context_(context) {}

  Result From(const std::vector<Index>& seeds, const std::function<bool(Index)>& is_foreign,
              const OnChain& on_chain);

 private:
  enum class State : std::uint8_t { kOwn, kLeak, kForeign };
  struct Step {
    Index leaf;
    Index previous;  ///< A step.
    State state;
  };

  std::vector<Index> ChainTo(Index foreign) const;

  const Tree& tree_;
  Sieve& sieve_;
  const Context& context_;
  std::vector<Step> steps_;
  std::vector<Index> step_of_;  ///< For each node.
};

}  // namespace roadmap::cells
