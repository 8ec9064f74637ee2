// How many critical points a function can have on a set, from degrees alone.
//
// The critical points of an objective of degree g on the zeros of c equations of degrees d in n
// variables solve a Lagrange system, whose multihomogeneous Bézout number is Π d times the
// coefficient of z^(n - c) in
//
//   1/(1 - (g - 1)z) · Π 1/(1 - (d - 1)z) · Π (1 + z)/(1 - (e - 1)z).
//
// The last product is over the degrees e of inequalities, whose logarithms the routing function
// adds to the objective. On a plane cubic, a linear function has at most 6 isolated critical
// points, and the squared distance from a point 9. For c = n the count is Bézout's.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/polynomials/polynomial.h"

namespace roadmap {

/// All are positive.
struct CriticalDegrees {
  slong objective = 1;
  std::vector<slong> equations = {};
  std::vector<slong> inequalities = {};
};

/// The count above. Of more equations than variables, those of highest degree count.
Rational CriticalPointBound(CriticalDegrees degrees, std::size_t variables);

/// The same for a linear function on the zeros of `equations`, to compare with a limit.
double PredictedCriticalPoints(const Polynomials& equations, std::size_t variables);

}  // namespace roadmap
