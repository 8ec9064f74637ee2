// Which angles have limits, and whether each use of the others has a meaning on the circle.
//
// A variable has *limits* if constant bounds on both sides stand outside any "or", as in
// -170° <= q <= 170° or abs(q) < 3. An angle with limits is a real number; one without wraps.
#pragma once

#include <vector>

#include "engine/problem/claims.h"

namespace roadmap {

/// For each axis, whether it has limits among the claims, which must all hold. A limit that is
/// written with `abs` is replaced by its two sides.
/// @throws Error if the ends of an angle's limits are reversed.
std::vector<bool> FindLimits(Claims& claims, const Problem& problem, ArithmeticBuilder& build);

/// @throws Error at the first of the uses whose variable has no limits.
void RequireLimits(const std::vector<UseOfLimits>& uses, const std::vector<bool>& has_limits,
                   const Problem& problem);

}  // namespace roadmap
