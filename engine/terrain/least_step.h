// Floating-point searches for a short vector that satisfies linear inequalities. What they find is
// a guess, which the caller proves.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "engine/formula/interval.h"
#include "engine/terrain/terrain.h"

namespace roadmap::cells {

/// Only the first entries, one for each variable, have a meaning.
using Direction = std::array<double, kMostVariables>;

/// Given d, it sets a and returns b for an inequality a·d ≥ b that d clearly fails, if there is
/// one.
using Violation = std::function<std::optional<double>(const Direction& d, Direction& a)>;

/// The shortest d that fails none, by a dual active-set method. The inequalities may be opposite to
/// within 1e-13, as the two sides of a neck are.
bool LeastStep(std::size_t variables, const Violation& violation, Direction& d);

/// Bit i is set if coordinate i of a direction may not be positive, or negative.
struct Barred {
  std::uint32_t up = 0;
  std::uint32_t down = 0;
};

/// Guesses a d that is not barred and has a positive product with all of every gradient. The
/// gradients stand one after the other. @pre There is one.
bool GuessRise(std::size_t variables, std::span<const Interval> gradients, Barred barred,
               Direction& d);

}  // namespace roadmap::cells
