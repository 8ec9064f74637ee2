// A partition of space into *cells*: boxes, each end of which may be open or closed, and which may
// have no width. The root is cut in three ways.
//
//     halve    at the middle of a side. Such an *ordinary* end counts as closed on both sides.
//     cut      at a face such as x < 3, into the part where that holds and the part where it fails.
//     case     by any literal. Both children have the same box, and remember which part they are.
//
// A wrapping angle has a side of one turn, whose two ends are the same *seam*.
#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "engine/terrain/terrain.h"

namespace roadmap::cells {

enum class End : std::uint8_t { kOrdinary, kOpen, kClosed };

struct Side {
  double low = 0;
  double high = 0;
  End low_end = End::kOrdinary;
  End high_end = End::kOrdinary;

  /// Holds a neighbourhood of what the side stands for.
  Interval Widened() const {
    return {low - (std::fabs(low) * 0x1p-51 + 0x1p-400),
            high + (std::fabs(high) * 0x1p-51 + 0x1p-400)};
  }
  double Width() const { return high - low; }
};

struct Cell {
  std::vector<Side> sides;
  std::vector<Literal> literals = {};

  /// The closed cell of a box.
  static Cell Of(std::span<const Interval> box);
  std::vector<Interval> Widened() const;
};

/// A face's literal on a side.
enum class Truth : std::uint8_t {
  kFails,
  kUndecided,
  kHolds,
  kHoldsAround,  ///< On a neighbourhood too.
};
Truth TruthOn(const Side& side, Literal face, double place);

enum class Kind : std::uint8_t {
  kOutside,  ///< It misses the set. `detail` is an atom of the clause that fails, or kNoIndex.
  kRemoved,  ///< It lies in the ball of contact `detail`, whose centre is not in the set.
  kEdge,     ///< Nothing is known.
  kRising,   ///< The height has no maximum in it.
  kInside,   ///< It lies in the set, and is no peak.
  kPeak,     ///< It lies in the set, and may hold a maximum of the height.
  kContact,  ///< It lies in the ball of contact `detail`, whose centre is in the set.
  kHalve,
  kCut,   ///< `detail` is the code of the face's literal. The lower part comes first.
  kCase,  ///< `detail` is the code of the literal, which holds in the first child.
};

using Index = std::uint32_t;
inline constexpr Index kNoIndex = -1;

struct Node {
  double cut = 0;
  Index child = 0;  ///< The first of two.
  Index parent = kNoIndex;
  Index detail = 0;
  Kind kind = Kind::kEdge;
  std::uint8_t axis = 0;
  std::uint8_t share = 0;  ///< A guess at how much of a leaf is in the set, in 255ths.
  bool has_clauses = false;

  bool is_leaf() const { return kind < Kind::kHalve; }
  /// A flood stops at it.
  bool is_dry() const { return kind <= Kind::kRemoved; }
  /// All points of the set in it are connected.
  bool is_solid() const { return kind >= Kind::kInside && is_leaf(); }
};

/// Calls `visit(which)` for 0 and 1, with `cell` changed meanwhile from the node's to that child's.
template <class Visit>
void ForChildren(const Node& node, Cell& cell, const Visit& visit) {
  const Literal literal{node.detail};
  if (node.kind == Kind::kCase) {
    cell.literals.push_back(literal);
    visit(0);
    cell.literals.back() = !literal;
    visit(1);
    cell.literals.pop_back();
    return;
  }
  End lower = End::kOrdinary;
  End upper = End::kOrdinary;
  if (node.kind == Kind::kCut) {
    const bool plane_is_lower = literal.is_above() == literal.is_strict();
    lower = plane_is_lower ? End::kClosed : End::kOpen;
    upper = plane_is_lower ? End::kOpen : End::kClosed;
  }
  const double cut = node.cut;
  Side& side = cell.sides[node.axis];
  const Side whole = side;
  side = {whole.low, cut, whole.low_end, lower};
  visit(0);
  side = {cut, whole.high, upper, whole.high_end};
  visit(1);
  side = whole;
}

/// Clauses this short are not stored again further down.
inline constexpr std::size_t kShortClauses = 24;

inline bool IsWorthStoring(std::size_t tokens, std::size_t stored_above) {
  return stored_above > kShortClauses && tokens * 2 <= stored_above;
}

struct Tree {
  /// The root holds `bounds`, which are ignored for angles that wrap. The terrain must outlive
  /// this.
  Tree(const Terrain& of, std::span<const Interval> bounds);

  const Node& operator[](Index node) const { return nodes[node]; }
  void CellOf(Index node, Cell& cell) const;
  Cell CellOf(Index node) const;

  /// What is left of the formula in the node's cell, or in one not much larger.
  Tokens ClausesOf(Index node) const;
  /// The same for a neighbourhood of any box.
  Tokens ClausesAround(std::span<const Interval> box) const;

  /// Where a side is halved: never at a place. Nothing if doubles cannot do it.
  std::optional<double> Middle(std::size_t axis, const Side& side) const;
  Node CutAt(Literal face) const;

  /// The leaves that are not outside and whose closed boxes meet `box`, from lower to upper.
  std::vector<Index> LeavesMeeting(std::span<const Interval> box) const;

  const Terrain* terrain;
  Cell root;
  std::vector<Node> nodes;
  std::unordered_map<Index, std::vector<Token>> clauses;  ///< Of the nodes that have some.
};

}  // namespace roadmap::cells
