// The method for cones, which have one component however singular they are.
//
// A region is a *cone* if it has no strict inequality, and there are positive weights w for which
// scaling each x_i by t^(w_i) only scales each constraint. Every point then goes to the origin
// within the region, as t falls to 0. The matrices with A² = 0 are a cone with all weights 1, and
// x² = y²·z is one with the weights 3, 2, 2. The answer is proved.
#pragma once

#include "engine/method/method.h"

namespace roadmap {

/// It takes factors that are regions. `Solve` gives null unless the region is a cone that is
/// singular at the origin: descent says more of a smooth one.
const FactorMethod& ConeMethod();

}  // namespace roadmap
