// Proved bounds on the variables of a set, stated or not: `abs(x) + y^2 < 4` gives |x| ≤ 4 and
// |y| ≤ 2.
//
// The box is narrowed (narrowing.h). Where that leaves a variable unbounded, as on a torus, the
// terms that grow fastest may show that the formula fails outside some cube. All of it is done in
// Arb.
#pragma once

#include <optional>
#include <vector>

#include "engine/formula/formula.h"
#include "engine/formula/interval.h"
#include "engine/runtime/context.h"

namespace roadmap {

/// A closed box that holds the set, or nothing if the set is proved empty. An end is infinite where
/// no bound was found, and so are both ends for an angle that wraps.
std::optional<std::vector<Interval>> ProveBounds(const Formula& formula, const Context& context);

}  // namespace roadmap
