// Between the coordinates that a user declared, the *axes*, and the variables of the polynomials,
// where each angle q stands as its cosine and its sine: the axes (x, q) have the variables
// (x, cos q, sin q).
#pragma once

#include <cstddef>
#include <vector>

#include "engine/arithmetic/matrix.h"
#include "engine/problem/problem.h"

namespace roadmap {

using Axes = std::vector<Axis>;

/// Without names. `angles` lists the variables that are cosines.
Axes AxesOf(std::size_t variables, const Indices& angles);
/// The variables that are cosines.
Indices AnglesOf(const Axes& axes);
std::size_t VariableCount(const Axes& axes);
/// Which of the axes have these variables.
Indices AxesWith(const Axes& axes, const Indices& variables);

/// The variables at a point that is given on the axes.
Box InVariables(const Box& declared, const Axes& axes);
/// The distance on the axes, the short way round each angle, between points given in the variables.
Ball DistanceOnAxes(const Box& a, const Box& b, const Axes& axes);

/// How far apart two consecutive points of a path may be: `step` on the axes, and a radian in each
/// angle, so that they show which way round the path went.
struct Spacing {
  const Axes& axes;
  Rational step;

  /// At least the number of such spaces between two points.
  Float SpacesBetween(const Box& a, const Box& b) const;
};

}  // namespace roadmap
