// What is left of a formula in a cell, by Arb. It means what `Sieve` computes, and is written for
// plainness, not for speed.
#pragma once

#include <optional>
#include <vector>

#include "engine/formula/range_evaluator.h"
#include "engine/subdivision/tree.h"

namespace roadmap::cells {

/// A literal, or else a clause of parts, with bounds on its height.
struct Remainder {
  std::optional<Literal> literal = {};
  bool is_any = false;
  std::vector<Remainder> parts = {};
  double low = kInfinity;
  double high = kInfinity;
  double around = kInfinity;  ///< A lower bound just beyond the cell's faces too.

  /// All of the formula, without bounds.
  static Remainder Of(const Terrain& terrain);
  void AppendLiterals(std::vector<Literal>& literals) const;
};

/// Holds a neighbourhood of what the sides stand for.
std::vector<Range> RangesOf(const std::vector<Side>& sides);

enum class Effort : std::uint8_t { kPlain, kCentred };

class Simplifier {
 public:
  explicit Simplifier(const Terrain& of) : terrain(of), arb(of.expressions(), of.variables()) {}

  /// The other members work on this cell, which must live meanwhile.
  void Enter(const Cell& cell);

  /// With the same height where that is not negative, or with `signs_only` the same points.
  Remainder Simplify(const Remainder& clause, Effort effort, bool signs_only);
  /// Of the function that is positive where the literal holds.
  Range Value(Literal literal, Effort effort);
  std::vector<Range> Gradient(Literal literal);

  const Terrain& terrain;
  RangeEvaluator arb;

 private:
  Remainder OfLiteral(Literal literal, Effort effort, bool signs_only);

  const Cell* cell_ = nullptr;
};

}  // namespace roadmap::cells
