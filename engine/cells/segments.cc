#include "engine/cells/segments.h"

namespace roadmap::cells {
namespace {

/// Narrows `part` to `cell`. Returns whether anything is left.
bool ClipTo(const Cell& cell, Cell& part) {
  part.literals = cell.literals;
  for (std::size_t i = 0; i < part.sides.size(); ++i) {
    const Side& bound = cell.sides[i];
    Side& side = part.sides[i];
    if (bound.low >= side.low) side = {bound.low, side.high, bound.low_end, side.high_end};
    if (bound.high <= side.high) side = {side.low, bound.high, side.low_end, bound.high_end};
    if (side.low > side.high ||
        (side.low == side.high && (side.low_end == End::kOpen || side.high_end == End::kOpen))) {
      return false;
    }
  }
  return true;
}

}  // namespace

SegmentProver::SegmentProver(const Tree& tree, Sieve& sieve)
    : tree_(tree), sieve_(sieve), at_middle_(tree.terrain->program()) {}

Cell SegmentProver::Piece(double begin, double end) const {
  Cell piece;
  piece.sides.reserve(start_.size());
  for (std::size_t i = 0; i < start_.size(); ++i) {
    const Interval side = Intersection(start_[i] + Interval(begin, end) * step_[i], limits_[i]);
    piece.sides.push_back({side.low, side.high});
  }
  return piece;
}

bool SegmentProver::Holds(const Point& from, const Point& to) {
  start_.clear();
  step_.clear();
  limits_.clear();
  bool is_in_root = true;
  for (std::size_t i = 0; i < from.size(); ++i) {
    start_.push_back(Side{from[i], from[i]}.Widened());
    step_.push_back(Side{to[i], to[i]}.Widened() - start_[i]);
    limits_.push_back(Hull(Interval(from[i]), to[i]));
    is_in_root = is_in_root && tree_.root.sides[i].low < limits_[i].low &&
                 limits_[i].high < tree_.root.sides[i].high;
  }
  most_work_ = work_ + 4000;
  Cell cell = is_in_root ? tree_.root : Cell::Of(limits_);
  return is_in_root ? HoldsBelow(0, cell, tree_.terrain->clauses(), Piece(0, 1))
                    : HoldsIn(cell, tree_.terrain->clauses(), 0, 1, 0);
}

bool SegmentProver::HoldsBelow(Index at, Cell& cell, Tokens clauses, const Cell& whole) {
  const Node& node = tree_[at];
  if (node.has_clauses) clauses = tree_.ClausesOf(at);
  if (clauses.size() <= kShortClauses || node.is_leaf() || node.kind == Kind::kCase) {
    return HoldsIn(cell, clauses, 0, 1, 0);
  }
  bool holds = true;
  const Side& side = whole.sides[node.axis];
  ForChildren(node, cell, [&](int which) {
    if (which == 0 ? side.low > node.cut : side.high < node.cut) return;
    holds = holds && HoldsBelow(node.child + which, cell, clauses, whole);
  });
  return holds;
}

std::optional<Node> SegmentProver::CutFor(const Cell& part, Tokens left) const {
  // No enclosure shows that x <= 1 or x > 1 holds where the segment crosses x = 1. Cases do.
  if (left.size() > kShortClauses) return std::nullopt;
  const Terrain& terrain = *tree_.terrain;
  std::vector<Literal> literals;
  AppendOpenLiterals(terrain, part, left, literals);
  for (const Literal a : literals) {
    for (const Literal b : literals) {
      if (!terrain.Contradict(!a, !b)) continue;
      return terrain.SurfaceOf(a).axis >= 0 ? tree_.CutAt(a)
                                            : Node{.detail = a.code, .kind = Kind::kCase};
    }
  }
  return std::nullopt;
}

bool SegmentProver::FailsAt(const Cell& point, const Cell& cell, Tokens clauses) {
  Cell part = point;
  if (!ClipTo(cell, part)) return false;
  sieve_.SetBox(point.sides);
  return sieve_.Sift(point, clauses, Keep::kMembership, unused_).is_outside();
}

bool SegmentProver::HoldsIn(Cell& cell, Tokens clauses, double begin, double end,
                            std::size_t depth) {
  const Cell piece = Piece(begin, end);
  Cell part = piece;
  if (!ClipTo(cell, part)) return true;
  if (++work_ > most_work_ || end - begin < 0x1p-44) return false;
  const double middle = (begin + end) / 2;
  sieve_.SetBox(piece.sides);
  const Cell centre = Piece(middle, middle);
  at_middle_.SetBox(centre.Widened());
  const Sieve::Sharper along = [&](std::uint32_t surface) {
    Interval slope;
    const std::span<const Interval> gradient = sieve_.enclosures().Gradient(surface);
    for (std::size_t i = 0; i < step_.size(); ++i) slope = slope + gradient[i] * step_[i];
    return at_middle_.Value(surface) + slope * Interval(begin - middle, end - middle);
  };
  for (const Literal literal : cell.literals) {
    if (sieve_.Bounds(literal).high < 0) return true;
  }
  if (left_.size() <= depth) left_.emplace_back();
  std::vector<Token>& left = left_[depth];
  const Height height = sieve_.Sift(part, clauses, Keep::kMembership, left, &along);
  if (height.is_inside()) return true;
  if (height.is_outside()) {
    // The piece may still miss the cell, unless it lies wholly within.
    const auto is_same = [](const Side& a, const Side& b) {
      return a.low == b.low && a.high == b.high;
    };
    if (cell.literals.empty() && std::ranges::equal(part.sides, piece.sides, is_same)) return false;
  } else {
    clauses = left;
    if (cell.literals.empty() && FailsAt(centre, cell, left)) return false;
    if (const std::optional<Node> cut = CutFor(part, left)) {
      bool holds = true;
      ForChildren(*cut, cell,
                  [&](int) { holds = holds && HoldsIn(cell, clauses, begin, end, depth + 1); });
      return holds;
    }
  }
  return HoldsIn(cell, clauses, begin, middle, depth + 1) &&
         HoldsIn(cell, clauses, middle, end, depth + 1);
}

}  // namespace roadmap::cells
