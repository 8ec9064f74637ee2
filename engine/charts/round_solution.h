// Isolated solutions on a boundary, as (0, 0) is with `x >= 0`. No enclosure decides these, but as
// a rule they are round numbers.
#pragma once

#include <optional>

#include "engine/charts/pieces.h"

namespace roadmap::charts {

/// Whether the clause holds at the solution of the piece's equations in a small box, if there are
/// as many equations as variables and the box's simplest point solves them exactly. That point has
/// rational coordinates, or rational multiples of π.
/// @pre The equations are regular on the box, so that there is no other solution.
std::optional<bool> TruthAtRoundSolution(const Pieces& pieces, const Piece& piece, const Sides& box,
                                         const Clause& clause);

}  // namespace roadmap::charts
