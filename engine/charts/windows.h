// Short forms of a long clause, for small boxes anywhere.
//
// A *window* is a square of a grid with a margin, and keeps what is undecided in it. Each grid is
// four times finer than the one before, and a window is sifted from the one round it when first
// needed.
#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <vector>

#include "engine/charts/literals.h"

namespace roadmap::charts {

/// Threads may share it. Its answers do not depend on the questions before.
class Windows {
 public:
  /// Gives a clause that holds at the same points of the box.
  using Sifter = std::function<Clause(const Sides& box, const Clause& clause)>;

  /// The same for `whole`. All but the box must be the same in each call.
  const Clause& Near(const Sides& box, const Clause& whole, const Point& scale, const Sifter& sift);

 private:
  std::mutex mutex_;
  /// By the grid's number and the square's place in it.
  std::map<std::pair<int, Point>, Clause> known_;
};

}  // namespace roadmap::charts
