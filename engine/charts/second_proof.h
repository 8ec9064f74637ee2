// The claims about single boxes, proved again in Arb. It shares no enclosure with the search, whose
// reasons are in frame.h and sieve.h; only the pieces, the exact logic of clauses, and the `Guide`.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "engine/charts/box_tree.h"
#include "engine/charts/guide.h"
#include "engine/formula/range_evaluator.h"

namespace roadmap::charts {

/// One for each thread, which sets the working precision.
class SecondProof {
 public:
  /// All must outlive this. The windows are for second proofs of this piece alone.
  SecondProof(const Pieces& pieces, const Piece& piece, Windows& windows);

  /// What has the clause's height in the cell, where either is not negative.
  Clause LeftIn(const Cell& cell, const Clause& clause);
  /// Whether the cell misses the piece. With `may_rise`, parts of it may be rising instead, or lie
  /// in a chart inside the piece with the `anchor`'s pin. Where it fails, it tries both halves.
  bool Settles(const Cell& cell, const Clause& clause, bool may_rise, const Sides* anchor,
               std::size_t depth = 0);

  /// A box about the point that holds a point of the piece, with the signs of the walls on it.
  std::optional<Cell> Pin(const Point& point);
  /// Whether the points in two pins are joined, up to whole turns.
  bool Joins(const Sides& from, Sides to, std::size_t depth = 0);

 private:
  using Vector = std::vector<Range>;

  void SetBox(const Sides& box, Cases cases);
  /// Computes G, C·F and the slack, and from then on bounds are those on the equations.
  bool Linearize();
  bool is_regular() const { return is_linear_ && slack_ < 1; }
  Range Combined(const Vector& gradient, std::size_t k) const;
  /// Subtracts a combination of G's rows, and returns that of C·F.
  Range MakeTangent(Vector& gradient) const;

  const Range& BoundsOf(Index surface);
  Range HeightOf(const Clause& clause);
  Clause Attaining(const Clause& clause);
  Clause Undecided(const Clause& clause);
  /// On the equations in the box, which is the one that was set.
  std::optional<bool> TruthOf(const Sides& box, const Clause& clause);

  bool MissesEquations();
  bool Rises(const std::vector<Index>& branch);
  Sides Image(const Sides& inner) const;
  bool HoldsOn(const Sides& box);
  bool IsInsideChart(const Sides& box);

  const Pieces& pieces_;
  const Piece& piece_;
  Windows& windows_;
  Guide guide_;
  RangeEvaluator over_box_;
  RangeEvaluator at_middle_;
  Point middle_;
  Vector offsets_;
  Cases cases_;
  bool is_linear_ = false;
  std::vector<Vector> rows_;
  Vector residuals_;
  Vector row_slacks_;
  Float slack_;
  std::map<Index, Range> bounds_;
};

}  // namespace roadmap::charts
