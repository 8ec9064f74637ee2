// How near to zero a polynomial comes on a set on which it takes finitely many values, as it does
// on its own critical points, by Sard's theorem. The set itself may be infinite: z takes the values
// ±1 on the two circles at the top and the bottom of a torus.
#pragma once

#include "engine/solve/traced_system.h"

namespace roadmap {

/// A positive number, at most 1, that is below |function| at every real solution.
/// @pre The function vanishes at no solution. @throws UnluckyDraw if it has infinitely many values.
Float LeastValue(const System& system, const Polynomial& function, const SolverSetting& setting);

}  // namespace roadmap
