// A piece's tree while it grows, with what is known of each wet leaf.
//
// The height is continuous and the root is bounded, so each component holds a local maximum of the
// height on the equations. `Settle` cuts until every wet leaf is at or below a node that is rising
// or a peak. Then each component holds the anchor of some peak.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/charts/box_tree.h"
#include "engine/charts/budget.h"
#include "engine/charts/walker.h"

namespace roadmap::charts {

struct Leaf {
  Cell cell;
  Clause left;
  bool is_plain = false;    ///< It is inside, and its frame is regular.
  bool is_claimed = false;  ///< It or a node above it has a claim.
  bool is_mapped = false;   ///< `neighbours` is up to date.
  bool is_sounded = false;  ///< `guess` has been sought.
  std::vector<Index> neighbours = {};
  /// A point at or beside it that seems to be in the piece, or else none.
  Point guess = {};
};

class Survey {
 public:
  /// All must outlive this.
  Survey(const Pieces& of, const Piece& own, Budget& allowed);

  /// These throw `Trouble`.
  void Settle();
  /// Splits those that doubles can, and returns their wet children.
  std::vector<Index> Split(const std::vector<Index>& leaves) { return Split(leaves, false); }
  /// Splits all wet leaves until there are at least `count`.
  void SplitInto(std::size_t count);

  /// The wet leaves in order, with their neighbours up to date.
  std::vector<Index> Map();
  /// Seeks the guesses of these.
  void Sound(std::vector<Index> leaves);

  const Leaf& operator[](Index leaf) const { return *leaves_[leaf]; }
  bool CanSplit(Index leaf) const;
  /// At the smallest of the leaves. @pre There is one.
  Trouble TroubleAmong(const std::vector<Index>& leaves, Trouble::Cause cause) const;

  const Pieces& pieces;
  const Piece& piece;
  Budget& budget;
  BoxTree tree;
  std::vector<Post> anchors;
  std::vector<double> anchor_heights;  ///< Of their peaks, at least.

 private:
  struct Finding {
    std::unique_ptr<Leaf> leaf;  ///< Null if it is dry.
    Index blame = 0;
    Node::Claim claim = Node::Claim::kNothing;
    std::unique_ptr<Post> anchor = {};
    double height = 0;
  };

  Finding Examine(Walker& walker, Cell cell, const Clause& clause, bool wants_claim) const;
  /// A wall that may pass through the leaf, if it is time to part by it.
  std::optional<Index> WallToPart(const Leaf& leaf) const;
  std::vector<Index> Split(std::vector<Index> leaves, bool wants_claims);
  /// Splits leaves without a claim, and returns their children without one.
  std::vector<Index> Deepen(std::vector<Index> open);
  /// Follows a few of them as deep as they stay open, so that a tangency along a whole curve shows
  /// before all of that curve is cut fine. Returns the leaves that are left open.
  std::vector<Index> Probe(std::vector<Index> open);
  void Record(Index index, Finding finding);
  /// Calls `work(walker, i)` for each i below `count`, on all threads.
  template <class Work>
  void InParallel(std::size_t count, const Work& work);

  std::vector<std::unique_ptr<Leaf>> leaves_;  ///< For each node; null unless it is a wet leaf.
  std::size_t tiny_leaves_ = 0;
};

}  // namespace roadmap::charts
