// A set in one variable is a finite union of points and intervals, between the roots of its
// polynomials. The formula may be any algebraic one, and its roots may have any multiplicities.
// Components are numbered from the left, and a site is placed by exact comparisons.
#pragma once

#include <memory>

#include "engine/method/method.h"

namespace roadmap::structure {

/// Null if the formula is not algebraic, or the effort does not suffice.
/// @pre The factor has one axis, which is no angle.
std::unique_ptr<SolvedFactor> SolveLine(const Factor& factor, double effort, Context& context);
/// Null if the next keyword is not `intervals`.
std::unique_ptr<SolvedFactor> LoadLine(const Factor& factor, WordReader& in, Context& context);

}  // namespace roadmap::structure
