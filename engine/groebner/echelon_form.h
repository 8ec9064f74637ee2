// Dense Gaussian elimination modulo a prime, one row at a time.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/arithmetic/prime_field.h"
#include "engine/runtime/context.h"

namespace roadmap {

class EchelonForm {
 public:
  EchelonForm(std::size_t width, const PrimeField& field);

  /// Adds the row whose entry j is entries[j·spacing]. Returns whether the rank grew.
  bool Add(const Residue* entries, std::size_t spacing);

  /// Clears each pivot's column in all other rows. No row may be added afterwards.
  void BackSubstitute(const Context& context);

  std::size_t rank() const { return pivots_.size(); }
  /// The column of the first nonzero entry of row i, which is 1. Rows stay in the order added.
  std::size_t Pivot(std::size_t i) const { return pivots_[i]; }
  std::span<const Residue> Row(std::size_t i) const { return {rows_.data() + i * stride_, width_}; }

 private:
  PrimeField field_;
  std::size_t width_;
  std::size_t stride_;
  Residues rows_;
  std::vector<std::size_t> pivots_;
  /// For each row, the entries of the earlier rows in its pivot's column. With them all multipliers
  /// of a new row are known before it is touched, so it is reduced in a single pass.
  std::vector<Residues> above_pivot_;
  Residues row_;
  Residues multipliers_;
};

}  // namespace roadmap
