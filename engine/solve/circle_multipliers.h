// A smaller system with the same solutions, for counting them.
//
// The Lagrange multiplier λ of a circle c² + s² = 1 stands in just two equations,
//     A + λ·c = 0   and   B + λ·s = 0.
// Since c and s have no common zero on the circle, these say exactly that λ = -(A·c + B·s) and
// A·s - B·c = 0. So the last equation can replace both, and λ can go. Each joint of a robot has
// such a multiplier.
#pragma once

#include "engine/solve/integer_system.h"

namespace roadmap {

/// Removes each variable that stands in two equations only, times a multiple of a variable c in one
/// and of s in the other, if a third equation is a nonzero constant where c = s = 0. The quotient
/// rings are isomorphic, so the dimension and the multiplicities stay. Variables are renumbered.
System WithoutCircleMultipliers(const System& system);

}  // namespace roadmap
