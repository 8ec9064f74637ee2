#include "engine/charts/windows.h"

#include <utility>

namespace roadmap::charts {

const Clause& Windows::Near(const Sides& box, const Clause& whole, const Point& scale,
                            const Sifter& sift) {
  constexpr std::size_t kShortList = 8;
  constexpr int kGrids = 5;
  const Clause* clause = &whole;
  Sides outer(box.size(), Interval::Whole());
  for (int grid = 1; grid <= kGrids && clause->parts.size() > kShortList; ++grid) {
    std::pair<int, Point> key(grid, box.size());
    Sides window;
    for (std::size_t i = 0; i < box.size(); ++i) {
      const double place = key.second[i] =
          std::floor(std::ldexp(box[i].Middle() / scale[i], 2 * grid));
      const double size = std::ldexp(scale[i], -2 * grid);
      window.emplace_back((place - 0.5) * size, (place + 1.5) * size);
    }
    if (!IsWithin(box, window) || !IsWithin(window, outer)) break;
    std::unique_lock lock(mutex_);
    auto found = known_.find(key);
    if (found == known_.end()) {
      lock.unlock();
      Clause left = sift(window, *clause);
      lock.lock();
      found = known_.try_emplace(std::move(key), std::move(left)).first;
    }
    clause = &found->second;
    outer = std::move(window);
  }
  return *clause;
}

}  // namespace roadmap::charts
