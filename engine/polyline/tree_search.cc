#include "engine/polyline/tree_search.h"

#include <algorithm>
#include <numbers>
#include <utility>

namespace roadmap::polyline {
namespace {

constexpr double kWholeTurn = 2 * std::numbers::pi;
/// Places are drawn at most so many times the distance of the ends away.
constexpr double kMostExtent = 0x1p40;

}  // namespace

TreeSearch::TreeSearch(SegmentProver& prover, const Corner& from, const Corner& to, Random random,
                       double longest)
    : prover_(prover),
      wraps_(prover.indexed().formula().wraps),
      random_(random),
      longest_(longest),
      trees_{{{from}, {to}}},
      middle_(Between(from.at(), Lifted(to.at(), from.at()), 0.5)),
      distance_(std::clamp(2 * DistanceOf(from.at(), middle_), 1e-100, 1e100)),
      extent_(distance_) {
  for (Tree& tree : trees_) Add(tree, tree.root.at(), 0);
}

Point TreeSearch::PlaceOf(const Tree& tree, std::size_t node) const {
  const double* first = tree.places.data() + node * wraps_.size();
  return {first, first + wraps_.size()};
}

Point TreeSearch::Lifted(Point place, const Point& near) const {
  for (std::size_t i = 0; i < place.size(); ++i) {
    if (wraps_[i]) place[i] += kWholeTurn * std::round((near[i] - place[i]) / kWholeTurn);
  }
  return place;
}

std::size_t TreeSearch::Nearest(const Tree& tree, const Point& place) {
  const std::size_t n = place.size();
  const Point reduced = Lifted(place, Point(n));
  Point periods(n);
  for (std::size_t i = 0; i < n; ++i) periods[i] = wraps_[i] ? kWholeTurn : kInfinity;
  std::size_t nearest = 0;
  double least = kInfinity;
  for (std::size_t node = 0; node < tree.parents.size(); ++node) {
    double sum = 0;
    for (std::size_t i = 0; i < n; ++i) {
      const double gap = std::fabs(tree.places[node * n + i] - reduced[i]);
      const double shorter = std::min(gap, periods[i] - gap);
      sum += shorter * shorter;
    }
    if (sum < least) nearest = node;
    least = std::min(least, sum);
  }
  work_ += 400 + tree.places.size();
  return nearest;
}

void TreeSearch::Add(Tree& tree, const Point& place, std::size_t parent) {
  const Point reduced = Lifted(place, Point(place.size()));
  tree.places.insert(tree.places.end(), reduced.begin(), reduced.end());
  tree.parents.push_back(parent);
  extent_ =
      std::clamp(DistanceOf(Lifted(place, middle_), middle_), extent_, kMostExtent * distance_);
}

std::pair<Point, double> TreeSearch::Draw(const Tree& tree) {
  const Sides& bounds = prover_.indexed().bounds();
  const auto doublings = [&](double ratio) {
    return static_cast<int>(random_.Below(1 + std::max(0, std::ilogb(ratio))));
  };
  for (int tries = 0;; ++tries) {
    // All over the set, about the ends, or about a node, which helps in a narrow passage.
    const std::uint64_t kind = random_.Below(4);
    const Point centre = kind == 0 ? PlaceOf(tree, random_.Below(tree.parents.size())) : middle_;
    double radius = std::min(std::ldexp(distance_, doublings(4 * extent_ / distance_)), longest_);
    if (kind == 0) radius = std::ldexp(radius, -1 - doublings(128));
    Point place = centre;
    double widest = 0;
    for (std::size_t i = 0; i < place.size(); ++i) {
      const bool is_whole = kind >= 2 && longest_ == kInfinity;
      const double reach = !wraps_[i] ? radius : std::min(is_whole ? 4 : radius, kWholeTurn / 2);
      double low = std::max(centre[i] - reach, bounds[i].low);
      double high = std::min(centre[i] + reach, bounds[i].high);
      if (is_whole && bounds[i].Width() < 1e100) {
        low = bounds[i].low;
        high = bounds[i].high;
      }
      place[i] = low + Uniform() * (high - low);
      widest = std::max(widest, high - low);
    }
    double through = 0;
    for (const Tree& one : trees_)
      through += DistanceOf(one.root.at(), Lifted(place, one.root.at()));
    if (through <= longest_ || tries == 16) return {place, std::ldexp(widest, -doublings(32))};
  }
}

double TreeSearch::Grow(Tree& tree, std::size_t node, const Point& target, double least,
                        double margin) {
  const Corner start = node == 0 ? tree.root : Corner(PlaceOf(tree, node));
  const Corner goal(Lifted(target, start.at()));
  const double reach = prover_.Reach(start.BoxWith(node == 0 ? 0 : margin), goal.BoxWith(margin));
  if (reach >= least)
    Add(tree, reach == 1 ? goal.at() : Between(start.at(), goal.at(), 0.8 * reach), node);
  return reach;
}

std::optional<Polyline> TreeSearch::Joined() {
  std::vector<Point> places;
  for (std::size_t node = trees_[0].parents.size() - 1; node != 0; node = trees_[0].parents[node])
    places.push_back(PlaceOf(trees_[0], node));
  std::ranges::reverse(places);
  for (std::size_t node = trees_[1].parents.size() - 1; node != 0;) {
    node = trees_[1].parents[node];
    places.push_back(PlaceOf(trees_[1], node));
  }
  // Nodes were rounded, and angles are turned, so the segments are proved as they now are.
  Polyline line = {trees_[0].root};
  for (const Point& place : places) {
    line.emplace_back(Lifted(place, line.back().at()));
    if (&place != &places.back() && !prover_.Proves(line[line.size() - 2].box(), line.back().box()))
      return std::nullopt;
  }
  return line;
}

std::optional<Polyline> TreeSearch::Advance(std::uint64_t more, double margin,
                                            const Context& context) {
  for (const std::uint64_t start = work(); work() - start < more;) {
    context.Checkpoint();
    // Mostly the smaller tree, which is the one in trouble.
    const bool is_first =
        (trees_[0].parents.size() <= trees_[1].parents.size()) == (random_.Below(8) != 0);
    Tree& tree = trees_[is_first ? 0 : 1];
    Tree& other = trees_[is_first ? 1 : 0];
    const auto [place, range] = Draw(tree);
    const std::size_t node = Nearest(tree, place);
    const Point from = PlaceOf(tree, node);
    const Point towards = Lifted(place, from);
    const double length = DistanceOf(from, towards);
    const Point target = length > range ? Between(from, towards, range / length) : towards;
    if (Grow(tree, node, target, 0.25, margin) < 0.25) continue;
    const Point added = PlaceOf(tree, tree.parents.size() - 1);
    if (Grow(other, Nearest(other, added), added, 0.125, margin) < 1) continue;
    if (std::optional<Polyline> line = Joined()) return line;
  }
  return std::nullopt;
}

}  // namespace roadmap::polyline
