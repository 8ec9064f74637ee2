// The point of a polyhedron that is nearest to a given one, in rationals.
//
// It is the dual of a least-squares problem with unknowns that must not be negative, which the
// method of Lawson and Hanson solves with a few constraints at a time. It needs no hypothesis, so
// the apex of a pyramid is found like any other point.
#pragma once

#include <optional>
#include <vector>

#include "engine/reduction/simplex.h"

namespace roadmap::structure {

Rational ValueAt(const reduction::LinearRow& row, const std::vector<Rational>& point);

/// With each > read as ≥. Nothing if that set is empty.
std::optional<std::vector<Rational>> NearestInClosure(const std::vector<reduction::LinearRow>& rows,
                                                      std::vector<Rational> point,
                                                      const Context& context);

}  // namespace roadmap::structure
