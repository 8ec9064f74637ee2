// Sorts the rows of an echelon form into groups that can share one support: see macaulay_matrix.h.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/groebner/row_space.h"

namespace roadmap {

struct SharedSupports {
  /// For each group, the increasing columns in which one of its rows is nonzero, pivots aside.
  std::vector<std::vector<std::uint32_t>> columns;
  std::vector<std::uint32_t> group_of;  ///< By row.
};

/// A row joins a group only if few zeros must then be stored, so that sparse rows stay sparse.
SharedSupports ShareSupports(const RowSpace& space);

}  // namespace roadmap
