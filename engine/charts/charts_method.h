// The method of cells for sets with equations (docs/charts.md). It uses no prime, so every answer
// is proved.
#pragma once

#include "engine/method/method.h"

namespace roadmap {

/// Where it cannot settle a set, at a singular point or an exact tangency or for its size, `Solve`
/// throws an Error of kind kLimit with the bounds that it has proved and the place of the trouble.
/// If it was given an effort, it gives up instead.
const FactorMethod& ChartsMethod();

bool HasEquation(const Formula& formula);

}  // namespace roadmap
