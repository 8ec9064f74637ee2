// The complex zeros of any polynomials as a union of parts that are irreducible over Q, each by
// equations of multiplicity one.
//
//     z·(z - 1) = z·y = 0          is the plane z = 0, and the line z - 1 = y = 0
//     (x² + y² - 1)² = z³ = 0      is the circle x² + y² - 1 = z = 0
//
// The parts of the highest dimension are told apart on a slice (pencils.h), and their equations are
// interpolated (interpolation.h). The rest is the saturation by them: the zeros at which a generic
// combination of each part's equations has an inverse. All of it is done modulo primes, and only
// the equations are lifted to Q. The result is Monte Carlo.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/solve/finite_solver.h"
#include "engine/varieties/local_equations.h"

namespace roadmap {

/// A part of positive dimension.
struct Irreducible {
  /// Whether the local equations have other zeros too.
  bool NeedsAllEquations() const { return equations.size() > local.equations.size(); }

  /// Their zeros are the part, and perhaps some more of the system's at which `local.minors`
  /// vanish. Off those minors they are a manifold, which `local.equations` define near each point.
  Polynomials equations;
  std::size_t dimension = 0;
  LocalEquations local = {};
};

struct Decomposition {
  std::vector<Irreducible> parts;  ///< By falling dimension.
  Solutions points;                ///< The zeros that are on none of them.
};

/// With auxiliary variables, which the unknowns must determine, it is of the closure of the
/// solutions, and the further zeros of a part satisfy only `WithoutAuxiliaries`.
/// @throws UnluckyDraw, with a negligible chance.
Decomposition Decompose(const System& given, const SolverSetting& setting);

/// The equations that have no auxiliary variable.
System WithoutAuxiliaries(const System& system);

/// Whether the polynomials vanish at every complex solution. It rests on random primes.
bool VanishOnAll(const System& system, const Polynomials& polynomials,
                 const SolverSetting& setting);

/// The solutions at which the polynomial is not zero, by a further auxiliary variable.
System Excluding(const System& system, const Polynomial& polynomial);

}  // namespace roadmap
