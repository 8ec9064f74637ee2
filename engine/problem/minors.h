// A rank condition as equations, for problems whose other constraints or entries are no
// polynomials.
#pragma once

#include "engine/problem/claims.h"

namespace roadmap {

/// That all minors of the condition's size are zero. Its entries are nodes of the expressions.
/// @throws Error of kind kLimit if they are too many.
Claim MinorsVanish(const RankCondition& rank, ArithmeticBuilder& build);

}  // namespace roadmap
