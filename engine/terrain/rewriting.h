// The same set, stated by smooth atoms with simple zeros as far as exact rules reach:
//
//     abs(x) + y > 1          x + y > 1  or  -x + y > 1
//     (y - x^2)^2 > 1e-18     y - x^2 > 1e-9  or  y - x^2 < -1e-9
//     sqrt(x) < y             y > 0  and  y^2 > x
//     x*y > 0,  x/y > 0       (x > 0 and y > 0)  or  (x < 0 and y < 0)
//
// Each rule holds where the expressions are defined, which the formula's root demands anyway.
#pragma once

#include "engine/formula/formula.h"
#include "engine/runtime/context.h"

namespace roadmap::cells {

/// @post Every relation is > or ≥, and no clause has a part of its own kind. Atoms keep their
/// lines.
Formula Rewritten(const Formula& formula, const Context& context);

}  // namespace roadmap::cells
