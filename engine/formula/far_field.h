// Proofs that a set has no point far away.
//
// Give each unbounded variable a weight w, and write it as s^w·u, with |u| ≤ 1 for all of them and
// |u| = 1 for one. For s ≥ R every expression lies in s^d·I, for a degree d and a range I: in a sum
// the term of lower degree is multiplied by [0, R^(d' - d)]. The sign of I is that of the
// expression, so subdividing the faces of the cube of the u may show that the formula always fails.
#pragma once

#include <vector>

#include "engine/formula/formula.h"
#include "engine/formula/range.h"
#include "engine/runtime/context.h"

namespace roadmap {

/// Makes `box`, which holds the set, bounded in all variables that do not wrap, or leaves it.
void BoundByGrowth(const Formula& formula, std::vector<Range>& box, const Context& context);

}  // namespace roadmap
