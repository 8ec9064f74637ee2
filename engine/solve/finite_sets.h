// Operations on zero-dimensional parametrizations, as in appendix J.1 of Safey El Din and Schost,
// "A nearly optimal algorithm for deciding connectivity queries in smooth and bounded real
// algebraic sets".
//
// Each result is rebuilt modulo primes from the traces of the powers of a linear form, lifted to Q
// and confirmed at a random prime, so its coefficients are as short as a solver's would be. The
// results are Monte Carlo in the way that the solver's are.
#pragma once

#include <cstddef>

#include "engine/arithmetic/matrix.h"
#include "engine/solve/parametrized_point.h"
#include "engine/solve/traced_system.h"

namespace roadmap {

/// The points (f_0(x), f_1(x), ...) for x in the set. @pre There is a function.
Parametrization Image(const Parametrization& set, const Polynomials& functions,
                      const SolverSetting& setting);
/// The same for a point and its conjugates over Q.
Parametrization Image(const ParametrizedPoint& point, const Polynomials& functions,
                      const SolverSetting& setting);
/// The first `count` coordinates.
Parametrization Projection(const Parametrization& set, std::size_t count,
                           const SolverSetting& setting);
/// The points matrix·x.
Parametrization ChangeVariables(const Parametrization& set, const Matrix<Rational>& matrix,
                                const SolverSetting& setting);
Parametrization Union(const Parametrization& a, const Parametrization& b,
                      const SolverSetting& setting);
/// The points of `set` whose first coordinates are a point of `base`.
Parametrization Lift(const Parametrization& set, const Parametrization& base,
                     const SolverSetting& setting);

/// Whether all of the polynomials are zero at the point. "No" is proved; "yes" rests on two random
/// primes.
bool AllVanishAt(const ParametrizedPoint& point, const Polynomials& polynomials,
                 const SolverSetting& setting);
/// The same at every point of a set.
bool AllVanishOn(const Parametrization& set, const Polynomials& polynomials,
                 const SolverSetting& setting);

/// Primes that depend on the set, on the polynomials to be used on it, and on the seed.
PrimeSource PrimesFor(const Parametrization& set, const Polynomials& polynomials,
                      const SolverSetting& setting);

}  // namespace roadmap
