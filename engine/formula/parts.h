// Splits a formula into parts that share no variable, so that its set is their product.
// x² + y² < 1 and (z < 0 or z > 1) has one part in (x, y) and one in z.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "engine/formula/formula.h"

namespace roadmap {

struct FormulaPart {
  std::vector<std::size_t> variables;      ///< As numbered in the whole.
  std::shared_ptr<const Formula> formula;  ///< With them renamed 0, 1, ...
};

/// The finest parts as the formula is written, in the order of their first variables. A clause
/// without variables goes with the first. A formula that does not split is its own part.
std::vector<FormulaPart> IndependentParts(const std::shared_ptr<const Formula>& whole);

}  // namespace roadmap
