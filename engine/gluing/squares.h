// Equations that a formula states as a sum of squares.
//
// f² + 3·g² = 0, or ≤ 0, has the real points of f = g = 0. Gluing would find that by itself, as the
// singular locus of a hypersurface, but at a cost that grows as the degree to the power n.
#pragma once

#include <optional>

#include "engine/method/factor.h"

namespace roadmap {

/// The region's equations, with those of which they or its inequalities are such sums. Nothing if
/// none is written so. @pre The factor is a region.
std::optional<Polynomials> EquationsUnderSquares(const Factor& factor, const Context& context);

}  // namespace roadmap
