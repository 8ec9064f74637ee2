// From points as they were stated to points in the variables of the polynomials.
#pragma once

#include <vector>

#include "engine/problem/problem.h"

namespace roadmap {

/// @pre The statement has no family, and has one coordinate for each axis.
NamedPoint PointOf(const PointStatement& statement, const std::vector<Axis>& axes);

/// Sets `problem.points`, and warns of a family that has no real point.
/// @throws Error if two points have one name, or a family divides by zero.
void ResolvePoints(Problem& problem, Context& context);

}  // namespace roadmap
