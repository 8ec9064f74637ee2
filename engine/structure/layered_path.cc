#include "engine/structure/layered_path.h"

#include <algorithm>
#include <utility>

#include "engine/geometry/path_limit.h"
#include "engine/structure/spot.h"

namespace roadmap::structure {
namespace {

/// Near a zero of x^k, the base must move by the k-th power of a step.
constexpr std::size_t kMostHalvings = 20'000;

struct Stop {
  Place base;
  Rational share;  ///< Of the whole way.
  Place point;
};

}  // namespace

LayeredPath LiftPath(const Layers& layers, const std::vector<Station>& stations, std::size_t axes,
                     const std::optional<Rational>& step, const Context& context) {
  const std::vector<Rational> first = layers.HeightsOf(stations.front().place);
  const std::vector<Rational> last = layers.HeightsOf(stations.back().place);
  const auto stop_at = [&](Place base, Rational share) {
    context.Checkpoint();
    Place point =
        share == 0 || share == 1 ? base : layers.Lifted(base, layers.Between(first, last, share));
    point.resize(axes);
    return Stop{std::move(base), std::move(share), std::move(point)};
  };
  std::vector<Stop> stops;
  for (const Station& station : stations)
    stops.push_back(stop_at(station.place, Rational(std::ssize(stops), std::ssize(stations) - 1)));
  LayeredPath path{{stops.front().point}};
  if (!step) {
    for (std::size_t k = 1; k < stops.size(); ++k) path.points.push_back(stops[k].point);
    return path;
  }
  // Rounding takes the last hundredth.
  const Rational reach = Power(*step * Rational(99, 100), 2);
  Stop at = stops.front();
  for (std::size_t k = 1; k < stops.size(); ++k) {
    std::vector<Stop> ahead = {stops[k]};
    while (!ahead.empty()) {
      const Rational gap = SquaredDistance(at.point, ahead.back().point);
      if (gap > reach && stations[k].is_straight) {
        if (ahead.size() > kMostHalvings) throw UnluckyDraw("a path above the base is too steep");
        Place base = at.base;
        for (std::size_t i = 0; i < base.size(); ++i)
          base[i] = (base[i] + ahead.back().base[i]) / 2;
        ahead.push_back(stop_at(std::move(base), (at.share + ahead.back().share) / 2));
        continue;
      }
      if (gap > reach)
        path.excess = std::max(path.excess, std::sqrt(fmpq_get_d((gap / reach).get())));
      // A point is kept only when the next would be out of reach without it.
      if (SquaredDistance(path.points.back(), ahead.back().point) > reach)
        path.points.push_back(at.point);
      RequireFewPathPoints(static_cast<double>(path.points.size()), context);
      at = std::move(ahead.back());
      ahead.pop_back();
    }
  }
  path.points.push_back(std::move(at.point));
  return path;
}

}  // namespace roadmap::structure
