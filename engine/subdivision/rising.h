// The proof that a cell holds no maximum of the height.
//
// A *term* is one way to satisfy what is left of the formula: one branch of each "or". The cell is
// *rising* if each term has a direction along which all its surfaces grow throughout the cell, and
// which does not lead out through one of its faces. Take points of a component whose heights tend
// to the supremum there. Infinitely many lie in one leaf and satisfy one term, and if that leaf
// were rising, a fixed step would take them higher than the supremum without leaving the set. So
// every bounded component meets a leaf that is not rising, whichever inequalities are strict.
#pragma once

#include <vector>

#include "engine/subdivision/sieve.h"
#include "engine/terrain/least_step.h"

namespace roadmap::cells {

class RisingTest {
 public:
  explicit RisingTest(Sieve& sieve) : sieve_(sieve), terrain_(sieve.terrain()) {}

  /// Over the sieve's box. `further` are gradients of other functions that must grow as well.
  /// @pre The box and the height are bounded.
  bool Passes(const Cell& cell, Tokens left, std::span<const Interval> further);

  /// Finds and proves one direction for all the literals, of which some may be faces.
  bool Find(std::span<const Literal> literals, std::span<const Interval> further, Barred barred);
  const Direction& direction() const { return direction_; }

 private:
  /// The clauses that follow an "or".
  struct Rest {
    Tokens clauses;
    const Rest* next;
  };

  bool ForEachTerm(Tokens clauses, const Rest* rest);

  Sieve& sieve_;
  const Terrain& terrain_;
  const Cell* cell_ = nullptr;
  std::span<const Interval> further_;
  int terms_left_ = 0;
  std::vector<Literal> term_;
  std::vector<Interval> gradients_;
  Direction direction_{};
};

}  // namespace roadmap::cells
