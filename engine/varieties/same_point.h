// Whether two exact points, each of its own parametrization, are one.
#pragma once

#include "engine/solve/finite_sets.h"

namespace roadmap {

/// "No" is proved; "yes" rests on random primes. @pre They have as many coordinates.
bool AreEqual(const ParametrizedPoint& a, const ParametrizedPoint& b, const SolverSetting& setting);

/// The point, in a parametrization of its conjugates over Q alone.
AlgebraicPointPtr AmongConjugates(const ParametrizedPoint& point, const SolverSetting& setting);

}  // namespace roadmap
