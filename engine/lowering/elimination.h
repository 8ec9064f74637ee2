// Removes hidden variables from a formula, by cases and by squaring.
//
//     1/y > x        becomes   y·(1 - x·y) > 0
//     abs(x) > y     becomes   x > y or -x > y
//     sqrt(x) < y    becomes   y > 0 and y² > x
//
// Each rule holds wherever the variable is defined. Strict conditions give strict ones and closed
// ones give closed ones, so that an open or closed set stays visibly so.
#pragma once

#include <vector>

#include "engine/lowering/lifting.h"
#include "engine/lowering/sign_formula.h"

namespace roadmap {

struct Eliminated {
  SignFormula formula;
  /// The hidden variables that are left, with their definitions in the formula: algebraic
  /// constants, whose conjugates would cross, and roots that do not square out to a smooth set.
  Indices kept = {};
};

/// The formula's set, on the circles. `lifting` has the values of its atoms.
/// @throws Error of kind kUnsupported if the cases are too many.
Eliminated EliminateHidden(const Formula& formula, const Lifting& lifting, const Context& context);

/// The refusal of a formula with too many cases.
Error TooManyPieces();

}  // namespace roadmap
