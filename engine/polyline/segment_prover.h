// Proofs that straight segments lie in a formula's set.
//
// A segment is halved until, on each piece, enclosures show that the formula holds, each atom with
// its own strictness. A piece passes on to its halves only the clauses that it left undecided. An
// atom is bounded by its value at the middle and its slope along the segment, so a segment that
// clears a wall by ε needs about log(1/ε) pieces there.
//
// The ends are boxes, and the proof is of every segment from one to the other. Tiny boxes stand for
// numbers that are no doubles; larger ones keep a margin.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "engine/polyline/indexed_formula.h"

namespace roadmap::polyline {

using Point = std::vector<double>;

/// For one thread.
class SegmentProver {
 public:
  /// The formula must outlive this.
  explicit SegmentProver(const IndexedFormula& indexed);

  const IndexedFormula& indexed() const { return indexed_; }

  /// False means only that no proof was found, as for an end on a curved boundary.
  bool Proves(const Sides& from, const Sides& to) { return Walk(from, to, false) == 1; }
  bool Proves(const Sides& box) { return Proves(box, box); }
  /// The share of the way, from 0 to 1, that is proved; it ends a little before an obstacle.
  double Reach(const Sides& from, const Sides& to) { return Walk(from, to, true); }

  /// All that it has done, in about nanoseconds. It is counted, and not measured.
  std::uint64_t work() const { return work_; }

 private:
  /// From one share of the way to another.
  struct Piece {
    double begin;
    double end;
    std::size_t depth;
  };

  double Walk(const Sides& from, const Sides& to, bool wants_reach);
  /// Without clauses, it asks the index.
  bool ProvesPiece(const Piece& piece, std::optional<Clauses> clauses);
  /// Sets `box_` and `offsets_`. Returns whether halving the piece would shrink the box.
  bool Enclose(const Piece& piece);
  Truth TruthOn(const Piece& piece, std::uint32_t atom);
  /// No enclosure shows that `x <= 1 or x >= 1` holds across x = 1, but its cases do.
  bool HoldsInEachCase(Clauses clauses, int depth);

  const IndexedFormula& indexed_;
  Enclosures enclosures_;
  std::uint64_t piece_work_;
  std::uint64_t work_ = 0;

  // The segments lie within the radii, which change linearly, of start + t·step.
  Point start_;
  Sides step_;
  Sides hull_;
  Point first_radii_;
  Point last_radii_;
  bool wants_reach_ = false;
  double reach_ = 0;
  double shortest_ = 0;
  std::size_t pieces_ = 0;

  Sides box_;
  Sides offsets_;  ///< From the middle of the box to the middles of the segments' pieces.
  std::deque<ClauseList> left_;
  ClauseList unused_;
};

}  // namespace roadmap::polyline
