#include "engine/cells/routes.h"

#include <numbers>
#include <numeric>
#include <queue>

#include "engine/cells/bridges.h"
#include "engine/cells/survey.h"
#include "engine/subdivision/neighbours.h"

namespace roadmap::cells {
namespace {

/// Within the middle half of the side.
Rational ShortValueIn(const Terrain& terrain, std::size_t axis, Side side, bool& is_exact) {
  if (side.low == side.high) return ValueAt(terrain, axis, side.low, is_exact);
  if (side.Width() == kInfinity) {
    const double middle = MiddleOf({{side}})[0];
    side = {middle - 0.9 - std::fabs(middle) / 16, middle + 0.9 + std::fabs(middle) / 16};
  }
  bool unused = true;
  const Rational low = ValueAt(terrain, axis, side.low, unused);
  const Rational width = ValueAt(terrain, axis, side.high, unused) - low;
  const double digits = (Range(width).low.Exponent() - 2) * std::numbers::ln2 / std::numbers::ln10;
  const Rational unit = Power(Rational(10), static_cast<slong>(std::floor(digits)));
  const Rational units = (low + width / 2) / unit + Rational(1, 2);
  return unit * Rational(Computed<Integer>(fmpz_fdiv_q, fmpq_numref(units.get()),
                                           fmpq_denref(units.get())));
}

}  // namespace

Rational ValueAt(const Terrain& terrain, std::size_t axis, double coordinate, bool& is_exact) {
  const Terrain::Face* face = terrain.FaceAt(axis, coordinate);
  if (!face) return Float(coordinate).ToRational();
  is_exact = is_exact && face->is_exact;
  return face->position;
}

CellPoint ShortPointOf(const Terrain& terrain, const Cell& cell) {
  CellPoint point;
  for (std::size_t i = 0; i < cell.sides.size(); ++i) {
    point.coordinates.push_back(ShortValueIn(terrain, i, cell.sides[i], point.is_exact));
  }
  return point;
}

CellPoint CentreOf(const Contact& contact) {
  CellPoint point;
  const std::vector<Range> ranges = contact.point.Enclose();
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    const ExactPoint::Coordinate& x = contact.point.coordinates[i];
    const bool is_rational = !x.sine && x.value.Degree() < 1;
    point.coordinates.push_back(is_rational ? x.value.Coefficient(0) : ranges[i].low.ToRational());
    point.is_exact = point.is_exact && is_rational;
  }
  return point;
}

RouteGraph::RouteGraph(const Subdivision& subdivision)
    : subdivision_(subdivision),
      n_(subdivision.terrain->variables()),
      vertex_of_(subdivision.tree.nodes.size(), kNoIndex) {
  const Tree& tree = subdivision.tree;
  std::vector<Index> of_contact(subdivision.contacts.size(), kNoIndex);
  Cell cell = tree.root;
  // In the order of the tree, which saving keeps.
  const auto number = [&](const auto& self, Index at) -> void {
    const Node& node = tree[at];
    if (!node.is_leaf()) ForChildren(node, cell, [&](int k) { self(self, node.child + k); });
    if (!node.is_solid()) return;
    Index& vertex = node.kind == Kind::kContact ? of_contact[node.detail] : vertex_of_[at];
    if (vertex == kNoIndex) {
      vertex = leaves_.size();
      leaves_.push_back(at);
      std::ranges::copy(MiddleOf(cell), std::back_inserter(middles_));
    }
    vertex_of_[at] = vertex;
  };
  number(number, 0);
  std::vector<Edge> edges;
  const auto add = [&](Index a, Index b, Index link, int seam) {
    edges.push_back({vertex_of_[a], vertex_of_[b], link, static_cast<std::int8_t>(seam)});
    edges.push_back({vertex_of_[b], vertex_of_[a], link | 1, static_cast<std::int8_t>(-seam)});
  };
  Neighbours(tree, Kind::kInside, [&](Index a, Index b, const Touch& touch) {
    add(a, b, kNoIndex, touch.seam + 1);
  }).OfAll();
  Sieve sieve(*tree.terrain);
  for (Index i = 0; i < subdivision.links.size(); ++i) {
    const std::optional<Index> first = SolidLeafAt(tree, sieve, subdivision.links[i].front());
    const std::optional<Index> last = SolidLeafAt(tree, sieve, subdivision.links[i].back());
    if (first && last) add(*first, *last, 2 * i, 0);
  }
  first_edge_.resize(leaves_.size() + 1);
  for (const Edge& edge : edges) ++first_edge_[edge.from];
  std::partial_sum(first_edge_.begin(), first_edge_.end(), first_edge_.begin());
  edges_.resize(edges.size());
  for (const Edge& edge : edges) edges_[--first_edge_[edge.from]] = edge;
}

float RouteGraph::Distance(Index a, Index b) const {
  double sum = 0;
  for (std::size_t i = 0; i < n_; ++i) {
    double step = std::fabs(middles_[a * n_ + i] - middles_[b * n_ + i]);
    if (subdivision_.terrain->wraps(i)) step = std::min(step, 2 * std::numbers::pi - step);
    sum += step * step;
  }
  return static_cast<float>(std::min(std::sqrt(sum), 1e30));
}

std::optional<std::vector<RouteGraph::Edge>> RouteGraph::Shortest(Index from, Index to) const {
  // The A* search, with a weight that gives up a little length for much speed.
  constexpr float kGreed = 1.5;
  std::vector<float> lengths(leaves_.size(), std::numeric_limits<float>::infinity());
  std::vector<Index> arrivals(leaves_.size(), kNoIndex);
  std::vector<bool> is_done(leaves_.size());
  std::priority_queue<std::pair<float, Index>> queue;
  lengths[from] = 0;
  for (queue.emplace(0, from); !queue.empty() && !is_done[to];) {
    const Index at = queue.top().second;
    queue.pop();
    if (is_done[at]) continue;
    is_done[at] = true;
    for (Index k = first_edge_[at]; k < first_edge_[at + 1]; ++k) {
      const Index next = edges_[k].to;
      if (is_done[next]) continue;
      const float length = lengths[at] + Distance(at, next);
      if (length >= lengths[next]) continue;
      lengths[next] = length;
      arrivals[next] = k;
      queue.emplace(-length - kGreed * Distance(next, to), next);
    }
  }
  if (!is_done[to]) return std::nullopt;
  std::vector<Edge> path;
  for (Index at = to; at != from; at = path.back().from) path.push_back(edges_[arrivals[at]]);
  std::ranges::reverse(path);
  return path;
}

/// Turns points in the root's sides, or in those of a link, into points of the route.
class RouteGraph::Writer {
 public:
  Writer(const Subdivision& subdivision, const std::vector<Rational>& from)
      : subdivision_(subdivision), tree_(subdivision.tree), turns_(from.size()) {
    route.points.push_back({from});
  }

  void Add(CellPoint point) {
    for (std::size_t i = 0; i < turns_.size(); ++i) {
      if (turns_[i] == 0) continue;
      const WorkingPrecision precision(160);
      point.coordinates[i] = point.coordinates[i] + (2 * turns_[i] * Range::Pi()).low.ToRational();
    }
    route.is_polyline = route.is_polyline && point.is_exact;
    if (point.coordinates != route.points.back().coordinates) {
      route.points.push_back(std::move(point));
    }
  }

  void AddPoints(const Link& link, bool backwards) {
    for (std::size_t k = 0; k < link.size(); ++k) {
      CellPoint point;
      for (std::size_t i = 0; i < turns_.size(); ++i) {
        const double x = link[backwards ? link.size() - 1 - k : k][i];
        point.coordinates.push_back(ValueAt(*tree_.terrain, i, x, point.is_exact));
      }
      Add(std::move(point));
    }
  }

  /// Changes from the root's sides to those of a link that ends here, or back if `sign` is 1.
  void Shift(const Point& end, int sign) {
    for (std::size_t i = 0; i < turns_.size(); ++i) {
      if (tree_.terrain->wraps(i)) turns_[i] += sign * TurnsBeyond(tree_.root.sides[i], end[i]);
    }
  }

  /// A segment between two open faces of a cell may run along them, so it takes the way through.
  void Pass(Index leaf) {
    if (tree_[leaf].kind == Kind::kContact) {
      route.is_polyline = false;
      return Add(CentreOf(subdivision_.contacts[tree_[leaf].detail]));
    }
    const Cell cell = tree_.CellOf(leaf);
    if (std::ranges::any_of(cell.sides, [](const Side& side) {
          return side.low_end == End::kOpen || side.high_end == End::kOpen;
        })) {
      Add(ShortPointOf(*tree_.terrain, cell));
    }
  }

  void Cross(Index from, Index to, int seam) {
    if (tree_[from].kind == Kind::kContact || tree_[to].kind == Kind::kContact) return;
    Cell face = tree_.CellOf(from);
    const Cell next = tree_.CellOf(to);
    for (std::size_t i = 0; i < turns_.size(); ++i) {
      face.sides[i] = {std::max(face.sides[i].low, next.sides[i].low),
                       std::min(face.sides[i].high, next.sides[i].high)};
    }
    const int axis = std::abs(seam) - 1;
    if (seam != 0) face.sides[axis].low = face.sides[axis].high = tree_.root.sides[axis].low;
    if (seam > 0) ++turns_[axis];
    Add(ShortPointOf(*tree_.terrain, face));
    if (seam < 0) --turns_[axis];
  }

  CellRoute route;

 private:
  const Subdivision& subdivision_;
  const Tree& tree_;
  std::vector<double> turns_;
};

std::optional<CellRoute> RouteGraph::Find(Sieve& sieve, const std::vector<Rational>& from,
                                          const Link& out, const Link& in,
                                          const std::vector<Rational>& to) const {
  const Index first = vertex_of_[SolidLeafAt(subdivision_.tree, sieve, out.back()).value()];
  const Index last = vertex_of_[SolidLeafAt(subdivision_.tree, sieve, in.back()).value()];
  const std::optional<std::vector<Edge>> path = Shortest(first, last);
  if (!path) return std::nullopt;
  Writer writer(subdivision_, from);
  // A lone point in a contact's leaf only names that leaf.
  const auto is_way = [&](const Link& link, Index vertex) {
    return link.size() > 1 || subdivision_.tree[leaves_[vertex]].kind != Kind::kContact;
  };
  if (is_way(out, first)) writer.AddPoints(out, false);
  writer.Shift(out.back(), 1);
  writer.Pass(leaves_[first]);
  for (const Edge& edge : *path) {
    if (edge.link == kNoIndex) {
      writer.Cross(leaves_[edge.from], leaves_[edge.to], edge.seam);
    } else {
      const Link& link = subdivision_.links[edge.link / 2];
      const bool backwards = edge.link % 2 == 1;
      writer.Shift(backwards ? link.back() : link.front(), -1);
      writer.AddPoints(link, backwards);
      writer.Shift(backwards ? link.front() : link.back(), 1);
    }
    writer.Pass(leaves_[edge.to]);
  }
  writer.Shift(in.back(), -1);
  if (is_way(in, last)) writer.AddPoints(in, true);
  writer.Add({to});
  return std::move(writer.route);
}

}  // namespace roadmap::cells
