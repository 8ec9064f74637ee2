// The pairs of leaves between which a path can pass.
//
// A path passes from a cell to another only at a point of one that is a limit of points of the
// other. So the quadrants x > 0, y > 0 and x < 0, y < 0 are no neighbours, and they are if either
// has the corner. Of cells that touch at ordinary ends, only those count that do so on one axis:
// all leaves around a point of the set are wet, and those are linked in that way.
#pragma once

#include "engine/subdivision/tree.h"

namespace roadmap::cells {

/// Two cells that touch. If `seam` is an axis, the first is at its upper end and the second at its
/// lower, and otherwise it is -1.
struct Touch {
  const Cell& first;
  const Cell& second;
  int seam;
};

/// `visit(first, second, touch)` hears of leaves whose kind is at least `least`.
template <class Visit>
class Neighbours {
 public:
  Neighbours(const Tree& tree, Kind least, Visit visit)
      : tree_(tree), least_(least), visit_(std::move(visit)) {}

  /// Each pair once.
  void OfAll() {
    a_ = b_ = tree_.root;
    Within(0);
    AcrossSeams();
  }

  /// The pairs below a node.
  void Below(Index node) {
    tree_.CellOf(node, a_);
    b_ = a_;
    Within(node);
  }

  /// The pairs that have one leaf below each child of a node.
  void AcrossChildren(Index node) {
    const Index child = tree_[node].child;
    tree_.CellOf(child, a_);
    tree_.CellOf(child + 1, b_);
    Across(child, child + 1, tree_[node].kind == Kind::kHalve ? tree_[node].axis : -1);
  }

  void AcrossSeams() {
    a_ = b_ = tree_.root;
    ForSeams([&] { Across(0, 0, seam_); });
  }

  /// The pairs with this leaf, which may be the first or the second.
  void Of(Index leaf) {
    tree_.CellOf(leaf, a_);
    b_ = tree_.root;
    Across(leaf, 0, -1);
    ForSeams([&] {
      if (a_.sides[seam_].high == tree_.root.sides[seam_].high) Across(leaf, 0, seam_);
      if (a_.sides[seam_].low != tree_.root.sides[seam_].low) return;
      std::swap(a_, b_);
      Across(0, leaf, seam_);
      std::swap(a_, b_);
    });
  }

 private:
  template <class Action>
  void ForSeams(const Action& action) {
    for (seam_ = static_cast<int>(a_.sides.size()) - 1; seam_ >= 0; --seam_) {
      if (tree_.terrain->wraps(seam_)) action();
    }
  }

  void Within(Index at) {
    const Node& node = tree_[at];
    if (node.is_leaf()) return;
    ForChildren(node, a_, [&](int first) {
      ForChildren(node, b_, [&](int second) {
        if (first == second) Within(node.child + first);
        if (first < second) {
          Across(node.child, node.child + 1, node.kind == Kind::kHalve ? node.axis : -1);
        }
      });
    });
  }

  /// `ordinary` is the axis on which the cells touch at ordinary ends, if there is one.
  bool StillMeet(int axis, int& ordinary) const {
    const Side& a = a_.sides[axis];
    const Side& b = b_.sides[axis];
    if (axis == seam_) {
      return a.high == tree_.root.sides[axis].high && b.low == tree_.root.sides[axis].low;
    }
    if (a.high > b.low && b.high > a.low) return true;
    if (a.high < b.low || b.high < a.low) return false;
    if ((a.high == b.low ? a.high_end : a.low_end) != End::kOrdinary) return true;
    if (ordinary < 0) ordinary = axis;
    return ordinary == axis;
  }

  bool OneHoldsALimitOfTheOther() const {
    bool first_may = true;
    bool second_may = true;
    for (std::size_t i = 0; i < a_.sides.size(); ++i) {
      const Side& a = a_.sides[i];
      const Side& b = b_.sides[i];
      if (a.high != b.low && a.low != b.high) continue;
      first_may = first_may && (a.high == b.low ? a.high_end : a.low_end) != End::kOpen;
      second_may = second_may && (a.high == b.low ? b.low_end : b.high_end) != End::kOpen;
    }
    return first_may || second_may;
  }

  void Across(Index p, Index q, int ordinary) {
    const Node& x = tree_[p];
    const Node& y = tree_[q];
    if (x.kind < least_ || y.kind < least_) return;
    if (x.is_leaf() && y.is_leaf()) {
      if (p != q && OneHoldsALimitOfTheOther()) visit_(p, q, Touch{a_, b_, seam_});
      return;
    }
    const bool opens_first =
        y.is_leaf() || (!x.is_leaf() && a_.sides[x.axis].Width() >= b_.sides[y.axis].Width());
    const Node& opened = opens_first ? x : y;
    ForChildren(opened, opens_first ? a_ : b_, [&](int which) {
      int axis = ordinary;
      if (opened.kind != Kind::kCase && !StillMeet(opened.axis, axis)) return;
      Across(opens_first ? x.child + which : p, opens_first ? q : y.child + which, axis);
    });
  }

  const Tree& tree_;
  Kind least_;
  Visit visit_;
  Cell a_;
  Cell b_;
  int seam_ = -1;
};

}  // namespace roadmap::cells
