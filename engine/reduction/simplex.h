// Whether linear constraints have a common point, by the dual simplex method in integers.
//
// Pivots divide exactly, as Edmonds showed, so no fraction is reduced. A strict inequality keeps a
// margin that is infinitely small until the end. Bland's rule ends the search on degenerate sets.
#pragma once

#include <optional>
#include <vector>

#include "engine/reduction/translation.h"

namespace roadmap::reduction {

/// slopes·x + constant is = 0, ≥ 0 or > 0.
struct LinearRow {
  std::vector<Integer> slopes;
  Integer constant;
  Relation relation;
};

/// Nothing just if there is none. @throws OutOfWork.
std::optional<std::vector<Rational>> FeasiblePoint(const std::vector<LinearRow>& rows,
                                                   std::size_t variables, Budget& budget);
/// The same, and off the boundary if the inequalities can all hold strictly.
std::optional<std::vector<Rational>> InnerPoint(const std::vector<LinearRow>& rows,
                                                std::size_t variables, Budget& budget);

/// A claim's units other than ≠, with each monomial as a variable of its own, and so a larger set.
struct Linearized {
  std::vector<LinearRow> rows;
  std::size_t columns = 0;  ///< The first are the given variables.
  bool is_exact = true;     ///< The claim is these rows: a polyhedron.
};
Linearized Linearize(const Claim& claim, const Indices& variables, const Table& table);

}  // namespace roadmap::reduction
