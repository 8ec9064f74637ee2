// Recognizes formulas whose sets are convex, by how they are written.
//
// Every atom must hold, and each says that an affine function is zero or that a concave one is
// positive or not negative. A quadratic is tested exactly. The rest follows the rules of
// composition: sums, even powers and absolute values of affine functions, max, min, square roots of
// concave functions, and norms.
#pragma once

#include <optional>
#include <vector>

#include "engine/formula/formula.h"
#include "engine/reduction/simplex.h"

namespace roadmap::structure {

/// "No" means only that the rules do not show it.
bool IsConvex(const Formula& formula);

/// One row for each atom, if all must hold and are affine.
std::optional<std::vector<reduction::LinearRow>> RowsOf(const Formula& formula);

}  // namespace roadmap::structure
