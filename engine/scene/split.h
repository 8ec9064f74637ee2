// Splits a set into factors.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "engine/method/factor.h"

namespace roadmap {

/// Scene files hold these numbers.
enum class Split : std::uint8_t {
  kByPolynomials = 0,  ///< The finest split, by the variables of the expanded constraints.
  kWhole = 1,          ///< One factor.
  kByFormula = 2,      ///< By the variables of the constraints as written, with nothing expanded.
};

struct SplitSet {
  Split split;
  Axes axes;
  std::vector<std::unique_ptr<const Factor>> factors = {};
  /// The whole set's, if they were expanded.
  std::optional<std::vector<Condition>> conditions = {};
};

/// The split that suits the problem and the method.
Split SplitFor(const Problem& problem, Method method);

/// `expand` gives the conditions of the whole problem, if it is plain. It is called once at most,
/// and not before they are needed.
SplitSet SplitInto(Split split, const std::shared_ptr<const Problem>& problem,
                   Factor::Expander expand, const Context& context);

}  // namespace roadmap
