// The last step of reading: from what a text states to the problem's formula and polynomials.
#pragma once

#include <vector>

#include "engine/problem/claims.h"

namespace roadmap {

/// Fills in the problem's `formula` and `is_plain`, and if it is plain its `constraints`. The
/// entries of its rank conditions come as nodes of the formula's expressions, and leave as nodes of
/// its program; if it is not plain, their minors join the formula instead.
/// @throws Error if an angle without limits is used as a number, or limits are reversed.
void Assemble(Claims claims, ArithmeticBuilder& build, Problem& problem);

}  // namespace roadmap
