// A piece's root box, cut into *cells*. A node is halved along an axis, or parted by the sign of a
// wall into two cells with the same box. A leaf is *dry* if it is proved to miss the piece, and
// else it is *wet*.
#pragma once

#include <vector>

#include "engine/charts/pieces.h"

namespace roadmap::charts {

struct Cell {
  Sides box;
  Cases cases = {};
};

struct Node {
  enum class Kind : std::uint8_t { kDry, kWet, kHalved, kParted };
  /// What is proved of a node's cell, and so of all below it.
  enum class Claim : std::uint8_t {
    kNothing,
    kRising,  ///< The height has no local maximum in it.
    kPeak,    ///< It lies in one chart inside the piece with a post, its *anchor*.
  };

  double cut = 0;
  Index child = 0;  ///< The first of two: the lower half, or where the wall is negative.
  Index parent = kNone;
  Index anchor = kNone;
  /// Of a wet leaf, the piece's component that its points are in; kNone if it has no point. Of a
  /// dry leaf, the blame, which is not saved.
  Index label = kNone;
  Kind kind = Kind::kWet;
  Claim claim = Claim::kNothing;
  std::uint8_t axis = 0;  ///< Or the wall.

  bool is_leaf() const { return kind <= Kind::kWet; }
};

class BoxTree {
 public:
  /// The pieces must outlive this.
  explicit BoxTree(const Pieces& pieces) : nodes(1), pieces_(&pieces) {}

  /// Gives a leaf two wet children.
  void Split(Index leaf, const Cell& cell, Node::Kind kind, std::size_t axis);
  /// That of child 0 or 1.
  static Cell ChildCell(const Node& node, const Cell& cell, std::size_t which);
  Cell CellOf(Index node) const;

  /// The wet leaves that meet a cell, whose angles may have any number of turns.
  std::vector<Index> WetLeavesMeeting(const Cell& cell) const;
  /// The leaves of the given kind that share part of a face with a leaf's cell, across a seam too.
  /// A curve that leaves a cell through an edge or a corner wets all the cells round it, so faces
  /// are enough for a flood.
  std::vector<Index> Neighbours(const Cell& cell, Node::Kind kind = Node::Kind::kWet) const;

  std::vector<Node> nodes;

 private:
  /// `enters(node, which)` says whether to look into a half.
  template <class Enters>
  void Collect(Index at, Cases cases, Node::Kind kind, const Enters& enters,
               std::vector<Index>& leaves) const;

  const Pieces* pieces_;
};

}  // namespace roadmap::charts
