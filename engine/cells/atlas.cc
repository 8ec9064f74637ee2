#include "engine/cells/atlas.h"

#include <unordered_set>

#include "engine/cells/bridges.h"
#include "engine/cells/cusps.h"
#include "engine/cells/flooder.h"
#include "engine/cells/leaving.h"
#include "engine/formula/range_evaluator.h"
#include "engine/runtime/error.h"
#include "engine/subdivision/neighbours.h"

namespace roadmap::cells {
namespace {

/// A removed ball that the point may be in.
const Contact* BallAt(const Subdivision& subdivision, const std::vector<Range>& point) {
  if (subdivision.contacts.size() == 0) return nullptr;
  for (const std::vector<Interval>& box : InRoot(subdivision.tree, point)) {
    for (const Index index : subdivision.contacts.Near(box)) {
      const Contact& contact = subdivision.contacts[index];
      if (!contact.is_in_set && contact.Meets(box)) return &contact;
    }
  }
  return nullptr;
}

/// Extends the polyline until it is out of all removed balls.
bool Escape(const Subdivision& subdivision, Bridges& bridges, Link& link) {
  for (int step = 0; step < 64; ++step) {
    const Contact* ball = BallAt(subdivision, {link.back().begin(), link.back().end()});
    if (!ball) return true;
    if (!bridges.Recede(link, *ball)) break;
  }
  return false;
}

/// Cells of more dimensions come first, and then thicker ones. Contacts come last.
std::pair<int, double> Roominess(const Subdivision& subdivision, const Node& leaf,
                                 const Cell& cell) {
  if (leaf.kind == Kind::kContact) return {-1, 0};
  std::pair<int, double> room(0, kInfinity);
  for (const Side& side : cell.sides) {
    if (side.Width() > 0) room = {room.first + 1, std::min(room.second, side.Width())};
  }
  if (subdivision.contacts.size() == 0) return room;
  for (const Index contact : subdivision.contacts.Near(cell.Widened())) {
    if (!subdivision.contacts[contact].is_in_set) return {-2, 0};
  }
  return room;
}

}  // namespace

Atlas::Atlas(Subdivision subdivision, Survey& survey) : subdivision_(std::move(subdivision)) {
  const Tree& tree = subdivision_.tree;
  components_.assign(tree.nodes.size(), kNoIndex);
  is_in_class_.resize(tree.nodes.size());
  std::vector<std::pair<int, double>> rooms;
  Cell cell = tree.root;
  const auto number = [&](const auto& self, Index at) -> void {
    const Node& node = tree[at];
    if (!node.is_leaf()) ForChildren(node, cell, [&](int k) { self(self, node.child + k); });
    if (!node.is_solid() || !survey.classes.IsMarked(at)) return;
    is_in_class_[at] = true;
    Index& component = components_[survey.floods.Find(at)];
    if (component == kNoIndex) {
      component = anchors_.size();
      anchors_.push_back(at);
      rooms.emplace_back(-2, 0);
    }
    if (const auto room = Roominess(subdivision_, node, cell); room > rooms[component]) {
      rooms[component] = room;
      anchors_[component] = at;
    }
  };
  number(number, 0);
  for (Index at = 0; at < tree.nodes.size(); ++at) {
    components_[at] = components_[survey.floods.Find(at)];
  }
  if (std::ranges::any_of(rooms, [](const auto& room) { return room.first == -2; })) {
    throw Error(ErrorKind::kLimit, "UNSETTLED",
                "undecided: a part of the set is too small beside a point where boundaries touch; "
                "move those boundaries apart, or choose another method");
  }
}

CellPoint Atlas::Sample(std::size_t component) const {
  const Node& leaf = subdivision_.tree[anchors_[component]];
  if (leaf.kind == Kind::kContact) return CentreOf(subdivision_.contacts[leaf.detail]);
  return ShortPointOf(*subdivision_.terrain, subdivision_.tree.CellOf(anchors_[component]));
}

std::optional<std::size_t> Atlas::OnlyComponent(const std::vector<Index>& leaves) const {
  std::optional<std::size_t> only;
  for (const Index leaf : leaves) {
    if (components_[leaf] == kNoIndex) continue;
    if (only && only != components_[leaf]) return std::nullopt;
    only = components_[leaf];
  }
  return only;
}

std::optional<std::size_t> Atlas::Label(const std::vector<Range>& point) const {
  if (const Contact* ball = BallAt(subdivision_, point)) return LabelInBall(point, *ball);
  const Tree& tree = subdivision_.tree;
  std::vector<Index> leaves;
  for (const std::vector<Interval>& box : InRoot(tree, point)) {
    std::ranges::copy(tree.LeavesMeeting(box), std::back_inserter(leaves));
  }
  if (const std::optional<std::size_t> only = OnlyComponent(leaves)) return only;
  RangeEvaluator at_point(tree.terrain->expressions(), point.size());
  at_point.SetBox(point);
  std::erase_if(leaves,
                [&](Index leaf) { return Excludes(*tree.terrain, tree.CellOf(leaf), at_point); });
  return OnlyComponent(leaves);
}

std::optional<std::size_t> Atlas::LabelInBall(const std::vector<Range>& point,
                                              const Contact& contact) const {
  const Tree& tree = subdivision_.tree;
  if (const auto only = OnlyComponent(tree.LeavesMeeting(contact.Cube()))) return only;
  Sieve sieve(*tree.terrain);
  Bridges bridges(subdivision_, sieve);
  std::optional<Point> start = Leave(tree, sieve, point);
  if (!start) {
    const std::optional<WayOut> way = LeaveCusp(tree, sieve, point, contact);
    if (!way) return std::nullopt;
    start = way->end;
  }
  Link link = {*start};
  if (!Escape(subdivision_, bridges, link)) return std::nullopt;
  return Label({link.back().begin(), link.back().end()});
}

std::optional<Link> Atlas::WayIn(Sieve& sieve, const std::vector<Rational>& point,
                                 std::vector<CellPoint>& before) const {
  const Tree& tree = subdivision_.tree;
  std::optional<Point> start = Leave(tree, sieve, point);
  if (!start) start = AtContact(tree, AsRanges(point));
  const Contact* ball = start ? nullptr : BallAt(subdivision_, AsRanges(point));
  if (auto way = ball ? LeaveCusp(tree, sieve, AsRanges(point), *ball) : std::nullopt) {
    for (std::vector<Rational>& step : way->between) before.push_back({std::move(step)});
    start = way->end;
  }
  if (!start) return std::nullopt;
  Link link = {*start};
  const std::optional<Index> own = SolidLeafAt(tree, sieve, *start);
  if (own && is_in_class_[*own]) return link;
  Bridges bridges(subdivision_, sieve);
  if (!Escape(subdivision_, bridges, link)) return std::nullopt;
  // The nearest few leaves of the class are tried.
  std::vector<Index> found =
      tree.LeavesMeeting(InRoot(tree, {link.back().begin(), link.back().end()})[0]);
  std::unordered_set<Index> seen(found.begin(), found.end());
  Neighbours neighbours(tree, Kind::kEdge, [&](Index a, Index b, const Touch& touch) {
    if (sieve.AreParted(touch.first, touch.second, touch.seam)) return;
    for (const Index leaf : {a, b}) {
      if (seen.insert(leaf).second) found.push_back(leaf);
    }
  });
  int tries = 12;
  for (std::size_t i = 0; i < found.size() && i < 20'000 && tries > 0; ++i) {
    if (!is_in_class_[found[i]]) {
      if (!tree[found[i]].is_dry()) neighbours.Of(found[i]);
      continue;
    }
    --tries;
    if (Link longer = link; bridges.Reach(longer, found[i])) return longer;
  }
  return std::nullopt;
}

CellRoute Atlas::Route(const std::vector<Rational>& from, const std::vector<Rational>& to,
                       const Context& context) const {
  if (from == to) return {{{from}}};
  std::call_once(graph_once_, [&] { graph_.emplace(subdivision_); });
  Sieve sieve(*subdivision_.terrain);
  std::vector<CellPoint> first;
  std::vector<CellPoint> last;
  const std::optional<Link> out = WayIn(sieve, from, first);
  const std::optional<Link> in = WayIn(sieve, to, last);
  if (auto route = out && in ? graph_->Find(sieve, from, *out, *in, to) : std::nullopt) {
    std::vector<CellPoint>& points = route->points;
    // The goal may have gained whole turns, and so do the points before it.
    for (CellPoint& point : last) {
      for (std::size_t i = 0; i < to.size(); ++i) {
        point.coordinates[i] = point.coordinates[i] + points.back().coordinates[i] - to[i];
      }
    }
    points.insert(points.end() - 1, last.rbegin(), last.rend());
    points.insert(points.begin() + 1, first.begin(), first.end());
    return *route;
  }
  // The stored boxes cannot be made finer, so a flood of its own finds the way.
  Context alone;
  Flooder flooder(subdivision_.terrain, from, to, alone);
  Flood::Outcome outcome = Flood::Outcome::kUnknown;
  for (int round = 0; round < 500; ++round) {
    context.Checkpoint();
    outcome = flooder.Advance(10'000);
    if (outcome != Flood::Outcome::kUnknown) break;
  }
  Ensure(outcome != Flood::Outcome::kApart, "the ends of a route are in one component");
  if (outcome == Flood::Outcome::kJoined) return flooder.Route();
  throw Error(ErrorKind::kLimit, "NO_ROUTE_FOUND",
              "the points are connected, but no way from one of them could be proved, since it "
              "lies where the set is extremely thin; move it further inside");
}

}  // namespace roadmap::cells
