#include "engine/steps/shortcuts.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "engine/steps/bisection.h"

namespace roadmap {
namespace {

using Spot = std::vector<double>;

constexpr int kMaxBisections = 8;
constexpr int kDetours = 16;
constexpr int kShortcuts = 24;
/// A path within this factor of the straight line is left alone.
constexpr double kShortEnough = 1.08;

double Uniform(Random& random) { return static_cast<double>(random.Below(1 << 20)) / (1 << 20); }

double Between(const Spot& a, const Spot& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return std::sqrt(sum);
}

/// A quarter of the least size of each wall at the joints.
std::vector<Float> ClearancesAt(const Region& region, const std::vector<PointPtr>& joints) {
  const WorkingPrecision precision(kInitialBits);
  std::vector<Float> clearances;
  for (const PointPtr& joint : joints) {
    const Box values = Evaluate(*region.program(), joint->Enclosure(kDoubleBits), false).values;
    for (std::size_t k = 0; k < region.walls().size(); ++k) {
      const Float quarter = Shifted(values[region.equations().size() + k].AbsLower(), -2);
      if (k == clearances.size()) clearances.push_back(quarter);
      if (quarter < clearances[k]) clearances[k] = quarter;
    }
  }
  return clearances;
}

class Connector {
 public:
  Connector(const Region& region, const std::vector<PointPtr>& joints, const Context& context)
      : region_(region),
        bisector_(region, kDoubleBits, region.SignsAt(*joints.front()),
                  ClearancesAt(region, joints), context) {}

  Spot SpotOf(const PointPtr& point) const {
    Spot place = MiddleOf<double>(point->Enclosure(kDoubleBits));
    place.resize(region_.variables());
    return place;
  }

  /// Nothing unless it is shorter than `bound`.
  std::optional<Walkway> Connect(const PointPtr& from, const PointPtr& to, double bound) {
    const std::optional<Chain> chain = bisector_.Join(from, to, kMaxBisections);
    if (!chain) return std::nullopt;
    Walkway way(chain->begin(), chain->end());
    return LengthOf(way) < bound ? std::optional(std::move(way)) : std::nullopt;
  }

  /// The shortest of some paths through a random point, which may go another way round.
  std::optional<Walkway> Detour(const PointPtr& from, const PointPtr& to, double bound,
                                Random& random) {
    const Spot first = SpotOf(from);
    const Spot last = SpotOf(to);
    std::optional<Walkway> best;
    for (int i = 0; i < kDetours && bound > 1.25 * Between(first, last); ++i) {
      Spot via(first.size());
      for (std::size_t j = 0; j < via.size(); ++j) {
        via[j] = (first[j] + last[j]) / 2 + (Uniform(random) - 0.5) * Between(first, last);
      }
      const PointPtr middle = bisector_.Admit(via);
      if (!middle || !(Between(first, via) + Between(via, last) < bound)) continue;
      std::optional<Walkway> way = Connect(from, middle, bound - Between(via, last));
      const auto rest = way ? Connect(middle, to, bound - LengthOf(*way)) : std::nullopt;
      if (!rest) continue;
      Append(*way, *rest);
      bound = LengthOf(*way);
      best = std::move(way);
    }
    return best;
  }

 private:
  const Region& region_;
  Bisector<double> bisector_;
};

/// The path before and after a point at about the given length along it.
std::pair<Walkway, Walkway> SplitAt(const Region& region, const Walkway& way, double length) {
  auto at = way.begin();
  for (; at != way.end() && length > 0.85 * at->length; ++at) length -= at->length;
  std::pair<Walkway, Walkway> parts{{way.begin(), at}, {at, way.end()}};
  if (at == way.end() || length <= 0.15 * at->length) return parts;
  Stride& before = parts.first.emplace_back(*at);
  Stride& after = parts.second.front();
  before.end = after.start = at->start + (at->end - at->start) * length / at->length;
  before.to = after.from = at->step->PointAt(region, before.end);
  before.length = length;
  after.length -= length;
  return parts;
}

}  // namespace

std::optional<Walkway> DirectWalkway(const Region& region, const PointPtr& from, const PointPtr& to,
                                     Random random, const Context& context) {
  constexpr double kAny = std::numeric_limits<double>::max();
  Connector connector(region, {from, to}, context);
  std::optional<Walkway> straight = connector.Connect(from, to, kAny);
  std::optional<Walkway> detour =
      connector.Detour(from, to, straight ? LengthOf(*straight) : kAny, random);
  return detour ? detour : straight;
}

Walkway Shortened(const Region& region, Walkway way, Random random, const Context& context) {
  std::vector<PointPtr> joints = {way.front().from};
  for (const Stride& stride : way) joints.push_back(stride.to);
  Connector connector(region, joints, context);
  const double line = Between(connector.SpotOf(joints.front()), connector.SpotOf(joints.back()));
  int idle = 0;
  for (int round = 0; round < 4 * kShortcuts && idle < kShortcuts; ++round, ++idle) {
    const double length = LengthOf(way);
    if (!(length > kShortEnough * line)) break;
    // Long shortcuts come first, and some start or end with the path.
    const double span = length * (0.1 + 0.8 * Uniform(random)) / (1 + idle / 8.0);
    const double start = std::clamp(Uniform(random) * length - span / 2, 0.0, length - span);
    auto [head, rest] = SplitAt(region, way, start);
    const auto [middle, tail] = SplitAt(region, rest, span);
    if (middle.empty()) continue;
    const PointPtr& from = middle.front().from;
    const PointPtr& to = middle.back().to;
    const double bound = LengthOf(middle) - 0.005 * length;
    if (!(Between(connector.SpotOf(from), connector.SpotOf(to)) < bound)) continue;
    const std::optional<Walkway> shortcut = connector.Connect(from, to, bound);
    if (!shortcut) continue;
    Append(head, *shortcut);
    Append(head, tail);
    way = std::move(head);
    if (LengthOf(way) < 0.98 * length) idle = 0;
  }
  return way;
}

}  // namespace roadmap
