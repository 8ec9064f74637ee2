// Tells apart the parts of a variety that are irreducible over Q.
//
// One slice is solved over Q, and its polynomial q(T) is factored: by Hilbert's irreducibility
// theorem the factors are, as a rule, the parts. To find more points of each, the slice moves along
// a random line modulo a prime. This *pencil* of slices gives a polynomial Q(s, T) with Q(0, T) =
// q(T), and each of its factors belongs to the part whose factor of q it divides at s = 0. If one
// belongs to two, then q had too many factors, and the slice is drawn again.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/varieties/interpolation.h"

namespace roadmap {

struct SlicedPart {
  std::size_t degree = 0;
  PointSources points;
};

struct SlicedParts {
  std::vector<SlicedPart> parts;
  bool all_simple = true;  ///< The equations have multiplicity one along every part.
};

/// The parts of the given dimension, which must be positive and the system's largest.
/// @throws UnluckyDraw
SlicedParts IrreducibleParts(const System& system, std::size_t dimension, int draw,
                             const SolverSetting& setting);

}  // namespace roadmap
