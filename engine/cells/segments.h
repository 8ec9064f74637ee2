// Proofs that straight segments lie in the set.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "engine/subdivision/refiner.h"

namespace roadmap::cells {

class SegmentProver {
 public:
  /// The tree only tells which atoms are near.
  SegmentProver(const Tree& tree, Sieve& sieve);

  bool Holds(const Point& from, const Point& to);
  /// Pieces of segments that were tried so far.
  std::uint64_t work() const { return work_; }

 private:
  /// The closed box of the piece between two parameters.
  Cell Piece(double begin, double end) const;
  bool HoldsBelow(Index at, Cell& cell, Tokens clauses, const Cell& whole);
  /// For the part of the piece that is in the cell.
  bool HoldsIn(Cell& cell, Tokens clauses, double begin, double end, std::size_t depth);
  bool FailsAt(const Cell& point, const Cell& cell, Tokens clauses);
  std::optional<Node> CutFor(const Cell& part, Tokens left) const;

  const Tree& tree_;
  Sieve& sieve_;
  Enclosures at_middle_;
  std::vector<Interval> start_;
  std::vector<Interval> step_;
  std::vector<Interval> limits_;
  std::deque<std::vector<Token>> left_;
  std::vector<Token> unused_;
  std::uint64_t work_ = 0;
  std::uint64_t most_work_ = 0;
};

}  // namespace roadmap::cells
