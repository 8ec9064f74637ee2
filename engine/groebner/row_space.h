// The reduced echelon form of a matrix of F4, found a chunk of rows at a time.
//
// Most rows of such a matrix reduce to zero. Random combinations of all rows span the same space,
// and only about as many are needed as its dimension. They are drawn until so many add nothing that
// the chance of a missed dimension is about 2^-60, far below that of a bad prime.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/groebner/macaulay_matrix.h"

namespace roadmap {

class RowSpace {
 public:
  /// With `mixing`, random combinations may stand in for the rows. `threads` is `context` again, or
  /// null to stay on this thread. The result does not depend on it.
  RowSpace(const MacaulayMatrix& matrix, const Residues& pool, const PrimeField& field,
           std::optional<Random> mixing, const Context& context, Context* threads);

  std::size_t rank() const { return order_.size(); }
  /// The first nonzero entry of row i is 1, and stands in this free column. They increase with i.
  std::uint32_t Pivot(std::size_t i) const { return pivots_[order_[i]]; }
  /// Balanced.
  std::span<const Residue> Row(std::size_t i) const { return {rows_[order_[i]], width_}; }
  /// Rows of the matrix that span the space. @pre There was no mixing.
  const std::vector<std::size_t>& independent() const { return independent_; }

 private:
  class Turns;

  /// Up to `kLanes` rows in reduced echelon form, which are zero at the pivots of earlier bands.
  struct Band {
    Residues rows;
    std::vector<std::uint32_t> pivots;
  };

  /// Takes chunks of rows until there are enough. Each thread calls it.
  void Gather(const MacaulayMatrix& matrix, const Residues& pool, std::optional<Random> mixing,
              Turns& turns, const Context& context);
  /// Clears the band's pivots in `count` rows.
  void Clear(const Band& band, Residue* rows, std::size_t count) const;
  /// Makes a band of what is left of the rows from number `first` on.
  void Append(Residues& rows, std::size_t first, std::size_t count, const Context& context);
  void BackSubstitute(const Context& context, Context* threads);

  PrimeField field_;
  std::size_t width_;
  std::size_t stride_;
  std::vector<Band> bands_;  ///< It never moves, so that threads can read the earlier ones.
  std::vector<std::uint32_t> pivots_;
  std::vector<const Residue*> rows_;
  std::vector<std::size_t> independent_;
  std::vector<std::size_t> order_;
};

}  // namespace roadmap
