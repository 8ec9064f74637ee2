#include "engine/charts/box_tree.h"

namespace roadmap::charts {

void BoxTree::Split(Index leaf, const Cell& cell, Node::Kind kind, std::size_t axis) {
  Node& node = nodes[leaf];
  node.kind = kind;
  node.axis = static_cast<std::uint8_t>(axis);
  node.child = static_cast<Index>(nodes.size());
  if (kind == Node::Kind::kHalved) node.cut = cell.box[axis].Middle();
  nodes.insert(nodes.end(), 2, {.parent = leaf});
}

Cell BoxTree::ChildCell(const Node& node, const Cell& cell, std::size_t which) {
  if (node.kind == Node::Kind::kHalved) return {HalfOf(cell.box, node.axis, which), cell.cases};
  return {cell.box, cell.cases.With(node.axis, which == 0 ? -1 : 1)};
}

Cell BoxTree::CellOf(Index node) const {
  Cell cell{pieces_->root};
  for (Index at = node; at != 0; at = nodes[at].parent) {
    const Node& parent = nodes[nodes[at].parent];
    const bool is_first = at == parent.child;
    if (parent.kind == Node::Kind::kParted) {
      cell.cases = cell.cases.With(parent.axis, is_first ? -1 : 1);
    } else if (Interval& side = cell.box[parent.axis]; is_first) {
      side.high = std::min(side.high, parent.cut);
    } else {
      side.low = std::max(side.low, parent.cut);
    }
  }
  return cell;
}

template <class Enters>
void BoxTree::Collect(Index at, Cases cases, Node::Kind kind, const Enters& enters,
                      std::vector<Index>& leaves) const {
  const Node& node = nodes[at];
  if (node.kind == kind) leaves.push_back(at);
  if (node.is_leaf()) return;
  for (const Index which : {0, 1}) {
    if (node.kind == Node::Kind::kHalved ? enters(node, which)
                                         : !cases.Excludes(node.axis, which == 0 ? -1 : 1)) {
      Collect(node.child + which, cases, kind, enters, leaves);
    }
  }
}

std::vector<Index> BoxTree::WetLeavesMeeting(const Cell& cell) const {
  // An angle's side is turned to start on the circle, and what is beyond the seam comes round.
  Sides box = cell.box;
  Point comes_round_to(box.size(), -kInfinity);
  for (std::size_t i = 0; i < box.size(); ++i) {
    if (!pieces_->wraps[i]) {
      if (!Overlap(box[i], pieces_->root[i])) return {};
      continue;
    }
    const double turns = std::floor((box[i].low - kCircle.low) / kTurn - 1e-9);
    box[i] = box[i] - 2 * turns * Interval::Pi();
    if (box[i].low < kCircle.low) box[i] = kCircle;
    const double round = (box[i] - 2 * Interval::Pi()).high;
    if (round >= kCircle.low) comes_round_to[i] = round;
  }
  std::vector<Index> leaves;
  const auto enters = [&](const Node& node, Index which) {
    return which == 0 ? box[node.axis].low <= node.cut || comes_round_to[node.axis] > -kInfinity
                      : box[node.axis].high >= node.cut;
  };
  Collect(0, cell.cases, Node::Kind::kWet, enters, leaves);
  if (std::ranges::max(comes_round_to) == -kInfinity) return leaves;
  std::erase_if(leaves, [&](Index leaf) {
    const Sides own = CellOf(leaf).box;
    for (std::size_t i = 0; i < box.size(); ++i) {
      const bool is_at_seam = comes_round_to[i] > -kInfinity && own[i].high == kCircle.high &&
                              box[i].low <= kCircle.high + 1e-14;
      if (!Overlap(own[i], box[i]) && own[i].low > comes_round_to[i] && !is_at_seam) {
        return true;
      }
    }
    return false;
  });
  return leaves;
}

std::vector<Index> BoxTree::Neighbours(const Cell& cell, Node::Kind kind) const {
  std::vector<Index> leaves;
  for (std::size_t axis = 0; axis < cell.box.size(); ++axis) {
    const Interval whole = pieces_->root[axis];
    for (const bool is_upward : {false, true}) {
      double face = is_upward ? cell.box[axis].high : cell.box[axis].low;
      if (face == (is_upward ? whole.high : whole.low)) {
        if (!pieces_->wraps[axis]) continue;
        face = is_upward ? whole.low : whole.high;
      }
      const auto enters = [&](const Node& node, Index which) {
        if (node.axis == axis)
          return (which == 1) == (is_upward ? face >= node.cut : face > node.cut);
        return which == 0 ? cell.box[node.axis].low < node.cut
                          : cell.box[node.axis].high > node.cut;
      };
      Collect(0, cell.cases, kind, enters, leaves);
    }
  }
  return leaves;
}

}  // namespace roadmap::charts
