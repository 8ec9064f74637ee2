// Where to cut a cell that is not settled. Any choice is sound, and these are the fast ones.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "engine/subdivision/sieve.h"

namespace roadmap::cells {

/// The members work on the sieve's box, which is the cell's, after `Consider`.
class Cutting {
 public:
  Cutting(const Tree& tree, Sieve& sieve) : tree_(tree), terrain_(*tree.terrain), sieve_(sieve) {}

  void Consider(const Cell& cell, Tokens left);

  /// The variables that the undecided surfaces read.
  std::uint32_t variables() const { return variables_; }
  /// 0, 1 or 2, as the cell's width in those falls below 2^-20 and 2^-32 of the root's.
  Index Fineness() const;

  /// The face to cut at, if that comes before all else.
  std::optional<Literal> Face() const;
  /// Halves the side along which the surfaces vary most, or else the widest of `only`, if that is
  /// not 0. Nothing if doubles cannot.
  std::optional<Node> Halving(std::uint32_t only) const;
  /// Two literals that are apart, one of which holds at each point of the set in the cell: the
  /// sides of a thin wall. Those of one family are cheap to find.
  std::optional<std::pair<Literal, Literal>> Wall(bool of_one_family);
  /// Whether there seem to be such literals, which smaller cells would prove apart.
  bool HasThinGap();

 private:
  template <class Test>
  std::optional<std::pair<Literal, Literal>> CoveringPair(const Test& test);

  const Tree& tree_;
  const Terrain& terrain_;
  Sieve& sieve_;
  const Cell* cell_ = nullptr;
  Tokens left_;
  std::vector<Literal> faces_;
  std::vector<Literal> curved_;
  std::uint32_t variables_ = 0;
  std::vector<Token> unused_;
};

}  // namespace roadmap::cells
