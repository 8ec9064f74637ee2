// Where a curve that lies off a hypersurface comes up to it.
//
// The solutions of x·(y - x - 1) = 0, x ≠ 0 are a line less a point. Their *limit point* on x = 0
// is (0, 1), although the equation holds all along x = 0: the closure is taken first. Closures are
// interpolated modulo each prime, and only the points are lifted to Q.
#pragma once

#include <vector>

#include "engine/solve/parametrized_point.h"
#include "engine/solve/traced_system.h"

namespace roadmap {

/// For one cut, the real limit points of a curve on its zeros. For two, those on the second cut of
/// the curve in which the closure of a surface meets the first; and so on. The result may have
/// further points, which satisfy the cuts and the equations that have no auxiliary variable.
/// @pre No cut vanishes at a solution. @throws UnluckyDraw if the dimension is above their number.
std::vector<AlgebraicPointPtr> LimitPoints(const System& system, const Polynomials& cuts,
                                           const SolverSetting& setting);

}  // namespace roadmap
