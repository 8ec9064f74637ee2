// The exact sign of an expression at a point that a user gave, which is how a point on a closed
// boundary is told from one just outside. A sign that stays open is not taken for zero.
#pragma once

#include <optional>
#include <vector>

#include "engine/formula/range.h"
#include "engine/geometry/axes.h"

namespace roadmap::polyline {

/// At a point whose coordinates are rational, but for multiples of π. The sign means nothing where
/// the expression is undefined.
std::optional<int> ExactSign(const Expressions& expressions, Expressions::Node node,
                             const std::vector<Coordinate>& point);

/// At any given point. Polynomials in the variables, cosines and sines are always decided.
std::optional<int> ExactSign(const Expressions& expressions, Expressions::Node node,
                             const NamedPoint& point, const Axes& axes);

/// The point on the axes, at the working precision.
std::vector<Range> RangesOf(const NamedPoint& point, const Axes& axes);

/// Its coordinates on the axes, if all are rational.
std::optional<std::vector<Rational>> RationalOnAxes(const NamedPoint& point, const Axes& axes);

}  // namespace roadmap::polyline
