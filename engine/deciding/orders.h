// Orders of the variables for a covering. Its cost can differ by factors of thousands between two,
// and no rule picks the best, so several take turns.
#pragma once

#include "engine/reduction/translation.h"

namespace roadmap::deciding {

/// Distinct ones, the likeliest first.
Matrix<std::size_t> OrdersFor(const reduction::ClaimPart& part, const cylinders::Table& table);

}  // namespace roadmap::deciding
