// The choice of step in the recursion: the function Choose in section 4 of Safey El Din and Schost,
// "A nearly optimal algorithm for deciding connectivity queries in smooth and bounded real
// algebraic sets". A step of index i takes a polar variety of dimension i - 1, and fibers in which
// i - 1 functions are fixed.
#pragma once

#include <cstddef>

#include "engine/polynomials/polynomial.h"
#include "engine/runtime/context.h"
#include "engine/runtime/recursion_shape.h"

namespace roadmap {

/// What a strategy looks at.
struct Position {
  std::size_t dimension = 0;
  std::size_t variables = 0;
  bool is_bounded = true;
  bool is_hypersurface = true;  ///< It is one, or a linear section of one.
  bool is_in_polar = false;     ///< It is a polar variety, or lies in one.
};

struct RecursionStep {
  std::size_t index = 0;  ///< 0 for a curve, which takes no step.
  Fibers cuts = Fibers::kAuto;
};

/// @throws Error of kind kUnsupported if regular fibers are asked of a longer step.
RecursionStep ChooseStep(RecursionShape shape, const Position& position);

/// @throws Error if the strategy is not for such equations, or as `RequireFewCriticalPoints`.
void RequireApplicable(RecursionShape shape, const Polynomials& equations, std::size_t variables,
                       const Context& context);

/// The papers' recursions cut through all of the real critical points, over their number fields.
/// @throws Error of kind kLimit if the zeros of `equations` are predicted to have too many.
void RequireFewCriticalPoints(const Polynomials& equations, std::size_t variables,
                              const Context& context);

}  // namespace roadmap
