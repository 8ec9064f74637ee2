// Named points with coordinates such as sqrt(2), as exact points of a number field.
#pragma once

#include "engine/problem/problem.h"
#include "engine/solve/traced_system.h"

namespace roadmap {

/// Makes each of `problem.points` exact that was written with algebraic constants, and has no
/// angle.
/// @throws Error of kind kBadInput if one that must be exact is not algebraic.
void MakeAlgebraicPointsExact(Problem& problem, const SolverSetting& setting);

}  // namespace roadmap
