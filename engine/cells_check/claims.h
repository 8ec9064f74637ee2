// Proofs in Arb of what a subdivision claims about single cells, segments and contacts.
//
// The bounds here differ a little from those of the search, so a claim that they do not show at
// once is tried on both halves, a limited number of times. Directions are guessed in floating
// point, and then proved.
#pragma once

#include <functional>
#include <vector>

#include "engine/cells_check/remainder.h"
#include "engine/subdivision/contacts.h"
#include "engine/terrain/least_step.h"

namespace roadmap::cells {

/// In each member, `left` is what is left of the formula in a cell that holds the one in question.
class Claims {
 public:
  explicit Claims(const Terrain& terrain) : simplifier(terrain), terrain_(terrain) {}

  bool IsOutside(const Cell& cell, const Remainder& left);
  /// All of its box is in the set, and satisfies its literals.
  bool IsInside(const Cell& cell, const Remainder& left);
  /// And leads away from the centres of the `removed` balls that it meets.
  bool IsRising(const Cell& cell, const Remainder& left,
                const std::vector<const Contact*>& removed);
  /// Here `left` must hold for a neighbourhood of the tube.
  bool RisesAlong(const Contact& tube, const Cell& cell, const Remainder& left);
  /// No point of the box is a limit of points with one list of literals, and has the other.
  bool AreParted(const Cell& box, const std::vector<Literal>& first,
                 const std::vector<Literal>& second);
  bool HoldsAlong(const std::vector<double>& from, const std::vector<double>& to,
                  const Remainder& left);
  bool IsContact(const Contact& contact, const Remainder& left);

  Simplifier simplifier;

 private:
  using Test = std::function<bool(const Cell& part)>;

  /// Whether the cell can be cut into a few parts that pass. It enters each part.
  bool OnParts(const Cell& cell, const Test& test);
  bool FailsItsLiterals(const std::vector<Literal>& literals);
  bool HasDirection(const std::vector<Literal>& literals, Matrix<Range> gradients, Barred barred);
  bool AreApart(Literal a, Literal b);

  const Terrain& terrain_;
};

/// Bounds on the squared distance from a contact's centre, less the squared radius.
Range BeyondBall(const Contact& contact, const std::vector<Range>& box);

}  // namespace roadmap::cells
