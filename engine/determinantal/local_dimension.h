// Whether a zero of a system is isolated: the local dimension test of Hauenstein, Safey El Din,
// Schost and Vu (section 2), after Mourrain, "Isolated points, duality and residues".
//
// The linear forms on polynomials that vanish on the ideal and on some power of the point's maximal
// ideal make a space whose dimension is the multiplicity, or is infinite on a curve. They are found
// by rising order: a form β with β(1) = 0 is known by the forms (X_k - x_k)·β, which have lower
// order, and must commute and kill the equations.
#pragma once

#include <cstddef>
#include <optional>

#include "engine/determinantal/point_blocks.h"
#include "engine/polynomials/monomial_tree.h"

namespace roadmap::determinantal {

/// The search is given up at the first form past either.
struct LocalBounds {
  std::size_t multiplicity = 1;
  std::size_t nilpotency = 1;  ///< Orders stay below this.
};

/// The multiplicity of the conjugate points of a block, or nothing if they are not isolated within
/// the bounds. @pre q is irreducible. @throws UnluckyDraw if they are not zeros.
std::optional<std::size_t> MultiplicityAt(const PointBlock& point,
                                          const MonomialTree<Residue>& system, LocalBounds bounds,
                                          const PrimeField& field, const Context& context);

}  // namespace roadmap::determinantal
