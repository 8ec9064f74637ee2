// The factors on which the sign of a small rational expression depends.
#pragma once

#include <optional>
#include <vector>

#include "engine/terrain/sums.h"

namespace roadmap::cells {

/// Where the expression is defined, it has the sign of sign·Π odd·Π even².
struct SignFactors {
  int sign = 1;
  std::vector<Expressions::Node> odd;
  std::vector<Expressions::Node> even;
};

/// Roots, sines and the like count as further variables: x/x + y² - 2 gives y - 1 and y + 1, and x
/// twice. Nothing if the expression is large, or is irreducible and has no divisor that may vanish.
std::optional<SignFactors> FactorSign(Expressions& expressions, Sums& sums, Expressions::Node node);

}  // namespace roadmap::cells
