#include "engine/subdivision/tree.h"

#include <numbers>

namespace roadmap::cells {

Cell Cell::Of(std::span<const Interval> box) {
  Cell cell;
  for (const Interval& side : box) cell.sides.push_back({side.low, side.high});
  return cell;
}

std::vector<Interval> Cell::Widened() const {
  std::vector<Interval> box;
  for (const Side& side : sides) box.push_back(side.Widened());
  return box;
}

Truth TruthOn(const Side& side, Literal face, double place) {
  const bool above = face.is_above();
  if (above ? side.low > place : side.high < place) return Truth::kHoldsAround;
  if (above ? side.high < place : side.low > place) return Truth::kFails;
  if ((above ? side.low : side.high) == place &&
      (!face.is_strict() || (above ? side.low_end : side.high_end) == End::kOpen)) {
    return Truth::kHolds;
  }
  if ((above ? side.high : side.low) == place &&
      (face.is_strict() || (above ? side.high_end : side.low_end) == End::kOpen)) {
    return Truth::kFails;
  }
  return Truth::kUndecided;
}

Tree::Tree(const Terrain& of, std::span<const Interval> bounds) : terrain(&of), nodes(1) {
  for (std::size_t i = 0; i < bounds.size(); ++i) {
    // Uneven margins keep the seam and the first cuts away from round numbers.
    constexpr double kSeam = -3.1937;
    const Interval side = bounds[i];
    double margin = side.IsBounded() && side.Width() > 0 ? side.Width() / 64 : 1;
    if (side.IsBounded()) margin = std::max(margin, side.Magnitude() * 0x1p-40);
    Side wider{side.low - 0.37 * margin, side.high + 0.61 * margin};
    while (of.FaceAt(i, wider.low)) wider.low = std::nextafter(wider.low, -kInfinity);
    while (of.FaceAt(i, wider.high)) wider.high = std::nextafter(wider.high, kInfinity);
    root.sides.push_back(of.wraps(i) ? Side{kSeam, kSeam + 2 * std::numbers::pi} : wider);
  }
}

void Tree::CellOf(Index node, Cell& cell) const {
  cell.sides = root.sides;
  cell.literals.clear();
  // The nearest cut on each side is the one that counts.
  std::uint32_t has_low = 0;
  std::uint32_t has_high = 0;
  for (Index at = node; at != 0; at = nodes[at].parent) {
    const Node& parent = nodes[nodes[at].parent];
    const bool is_lower = at == parent.child;
    const Literal literal{parent.detail};
    if (parent.kind == Kind::kCase) {
      cell.literals.push_back(is_lower ? literal : !literal);
      continue;
    }
    std::uint32_t& has = is_lower ? has_high : has_low;
    if ((has >> parent.axis & 1) != 0) continue;
    has |= 1U << parent.axis;
    const bool has_plane = is_lower == (literal.is_above() == literal.is_strict());
    Side& side = cell.sides[parent.axis];
    (is_lower ? side.high : side.low) = parent.cut;
    if (parent.kind == Kind::kCut) {
      (is_lower ? side.high_end : side.low_end) = has_plane ? End::kClosed : End::kOpen;
    }
  }
}

Cell Tree::CellOf(Index node) const {
  Cell cell;
  CellOf(node, cell);
  return cell;
}

Tokens Tree::ClausesOf(Index node) const {
  while (node != kNoIndex && !nodes[node].has_clauses) node = nodes[node].parent;
  return node == kNoIndex ? terrain->clauses() : clauses.at(node);
}

Tokens Tree::ClausesAround(std::span<const Interval> box) const {
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (box[i].low < root.sides[i].low || box[i].high > root.sides[i].high) {
      return terrain->clauses();
    }
  }
  Index at = 0;
  while (nodes[at].kind == Kind::kHalve || nodes[at].kind == Kind::kCut) {
    const Node& node = nodes[at];
    if (box[node.axis].Contains(node.cut)) break;
    at = node.child + (box[node.axis].low > node.cut ? 1 : 0);
  }
  return ClausesOf(at);
}

std::optional<double> Tree::Middle(std::size_t axis, const Side& side) const {
  const auto beyond = [](double end) { return end + 1.07 * std::max(1.0, std::fabs(end)); };
  double middle = 0.5 * side.low + 0.5 * side.high;
  if (side.low == -kInfinity || side.high == kInfinity) {
    middle = side.low > -kInfinity   ? beyond(side.low)
             : side.high < kInfinity ? -beyond(-side.high)
                                     : 0.0123;
    if (std::fabs(middle) > 0x1p100) return std::nullopt;
  } else if (side.Width() < std::fabs(middle) * 0x1p-49 + 0x1p-380) {
    return std::nullopt;
  }
  while (terrain->FaceAt(axis, middle)) middle = std::nextafter(middle, kInfinity);
  return side.low < middle && middle < side.high ? std::optional(middle) : std::nullopt;
}

Node Tree::CutAt(Literal face) const {
  const Surface& surface = terrain->SurfaceOf(face);
  return {.cut = surface.place,
          .detail = face.code,
          .kind = Kind::kCut,
          .axis = static_cast<std::uint8_t>(surface.axis)};
}

std::vector<Index> Tree::LeavesMeeting(std::span<const Interval> box) const {
  std::vector<Index> leaves;
  for (std::vector<Index> waiting = {0}; !waiting.empty();) {
    const Index at = waiting.back();
    waiting.pop_back();
    const Node& node = nodes[at];
    if (node.is_leaf()) {
      if (node.kind != Kind::kOutside) leaves.push_back(at);
      continue;
    }
    const bool is_case = node.kind == Kind::kCase;
    if (is_case || box[node.axis].high >= node.cut) waiting.push_back(node.child + 1);
    if (is_case || box[node.axis].low <= node.cut) waiting.push_back(node.child);
  }
  return leaves;
}

}  // namespace roadmap::cells
