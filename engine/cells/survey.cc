#include "engine/cells/survey.h"

#include <numbers>

#include "engine/subdivision/neighbours.h"

namespace roadmap::cells {

double TurnsBeyond(const Side& root, double angle) {
  return std::floor((angle - root.low) / (2 * std::numbers::pi));
}

std::optional<Index> SolidLeafAt(const Tree& tree, Sieve& sieve, const Point& point) {
  std::vector<Interval> box(point.begin(), point.end());
  for (std::size_t i = 0; i < box.size(); ++i) {
    const Side& root = tree.root.sides[i];
    const double turns = tree.terrain->wraps(i) ? TurnsBeyond(root, point[i]) : 0;
    if (turns != 0) box[i] = box[i] - 2 * turns * Interval::Pi();
    if (box[i].low < root.low || box[i].high > root.high) return std::nullopt;
  }
  Index at = 0;
  while (!tree[at].is_leaf()) {
    const Node& node = tree[at];
    const Literal literal{node.detail};
    Interval beyond = box[node.axis] - node.cut;
    if (node.kind == Kind::kCase) {
      sieve.SetBox(Cell::Of(box).sides);
      beyond = -sieve.Bounds(literal);
    }
    if (beyond.IsZero() && node.kind != Kind::kCase) {
      beyond = literal.is_above() == literal.is_strict() ? -1 : 1;
    }
    if (beyond.Contains(0)) return std::nullopt;
    at = node.child + (beyond.low > 0 ? 1 : 0);
  }
  return tree[at].is_solid() ? std::optional(at) : std::nullopt;
}

void JoinContactLeaves(const Subdivision& subdivision, Classes& classes) {
  for (Index contact = 0; contact < subdivision.contacts.size(); ++contact) {
    Index first = kNoIndex;
    for (const Index leaf : subdivision.tree.LeavesMeeting(subdivision.contacts[contact].Cube())) {
      if (subdivision.tree[leaf].kind != Kind::kContact) continue;
      if (first == kNoIndex) first = leaf;
      classes.Join(first, leaf);
    }
  }
}

Survey::Survey(Subdivision& subdivision, Context* context) {
  const Tree& tree = subdivision.tree;
  classes.Extend(tree.nodes.size());
  floods.Extend(tree.nodes.size());
  const auto joiner = [&](std::optional<Sieve>& sieve) {
    return Neighbours(tree, Kind::kEdge, [&](Index a, Index b, const Touch& touch) {
      if (tree[a].is_solid() && tree[b].is_solid()) {
        classes.Join(a, b);
      } else if (!touch.first.literals.empty() || !touch.second.literals.empty()) {
        if (!sieve) sieve.emplace(*tree.terrain);
        if (sieve->AreParted(touch.first, touch.second, touch.seam)) return;
      }
      floods.Join(a, b);
    });
  };
  // Subtrees have no node in common, so threads can join within them at once. The levels are a
  // fixed number, since the order of joining decides which member names a class.
  std::vector<std::vector<Index>> levels = {{0}};
  for (std::size_t count = 1;
       count > 0 && count < std::min<std::size_t>(tree.nodes.size() >> 13, 64);) {
    std::vector<Index> next;
    for (const Index at : levels.back()) {
      if (!tree[at].is_leaf()) next.insert(next.end(), {tree[at].child, tree[at].child + 1});
    }
    count = next.size();
    levels.push_back(std::move(next));
  }
  for (std::size_t depth = levels.size(); depth-- > 0;) {
    const auto join_at = [&](std::size_t i) {
      const Index at = levels[depth][i];
      std::optional<Sieve> sieve;
      if (tree[at].is_leaf()) return;
      depth + 1 == levels.size() ? joiner(sieve).Below(at) : joiner(sieve).AcrossChildren(at);
    };
    if (context) context->ParallelFor(levels[depth].size(), join_at);
    for (std::size_t i = 0; !context && i < levels[depth].size(); ++i) join_at(i);
  }
  std::optional<Sieve> sieve(std::in_place, *tree.terrain);
  joiner(sieve).AcrossSeams();
  JoinContactLeaves(subdivision, classes);
  JoinContactLeaves(subdivision, floods);
  std::erase_if(subdivision.links, [&](const Link& link) {
    const std::optional<Index> first = SolidLeafAt(tree, *sieve, link.front());
    const std::optional<Index> last = SolidLeafAt(tree, *sieve, link.back());
    if (!first || !last) return true;
    classes.Join(*first, *last);
    floods.Join(*first, *last);
    return false;
  });
  for (Index at = 0; at < tree.nodes.size(); ++at) {
    if (tree[at].kind == Kind::kPeak || tree[at].kind == Kind::kContact) classes.Mark(at);
  }
}

}  // namespace roadmap::cells
