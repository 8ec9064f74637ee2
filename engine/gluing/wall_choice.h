// Walls that hold the singular points of a variety, so that the rest of it is smooth.
//
// Only real points of the region need a wall. Every later cost grows with a wall's degree, so it is
// a polynomial of the least degree that vanishes on them and not on the variety. The heart surface
// is singular on an ellipse in the plane z = 0, at (0, 0, ±1), and on two curves that have no other
// real point; x·z will do.
#pragma once

#include "engine/gluing/stratum.h"
#include "engine/varieties/decomposition.h"

namespace roadmap {

/// Irreducible polynomials whose zeros, with those of `walls`, hold all of the locus.
Polynomials WallsHolding(const Locus& locus, const Polynomials& walls, const Irreducible& variety,
                         std::size_t variables, const SolverSetting& setting);

/// Whether the polynomial vanishes on the one largest part of the equations' zeros.
bool VanishesOnLargestPart(const System& variety, std::size_t dimension,
                           const Polynomial& polynomial, const SolverSetting& setting);

}  // namespace roadmap
