// Whether a problem is a determinantal system.
#pragma once

#include <optional>
#include <string>

#include "engine/determinantal/determinantal_system.h"
#include "engine/problem/problem.h"

namespace roadmap::determinantal {

struct Recognition {
  std::optional<DeterminantalSystem> system;
  std::string obstacle;  ///< If there is no system: why not, and what would make one.
};

/// A matrix with more rows than columns is transposed. Without a rank condition, the last of n
/// equations is a 1 × 1 matrix, so that both degree bounds are Bézout's. Equations that are
/// identically zero are left out if they are in the way. So are inequalities.
/// @pre The problem is plain.
Recognition Recognize(const Problem& problem, const Context& context);

}  // namespace roadmap::determinantal
