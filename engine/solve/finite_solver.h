// The exact solver: equations with finitely many complex solutions in, each solution once out.
// The system may be over-determined, non-radical or inconsistent. The result is Monte Carlo: it is
// wrong only if two primes, one of them random, mislead in the same way.
#pragma once

#include <optional>
#include <vector>

#include "engine/solve/parametrized_point.h"
#include "engine/solve/traced_system.h"

namespace roadmap {

struct Solutions {
  Parametrization parametrization;  ///< q = 1 if there are none.
  std::vector<AlgebraicPointPtr> real;
  bool all_simple = true;  ///< Every complex solution has multiplicity one.
};

/// Nothing if the complex solutions are infinitely many.
std::optional<Solutions> Solve(const System& system, const SolverSetting& setting);

/// Another way to the rationals whose images `traced` computes. It may give up.
using Shortcut = std::function<std::optional<ScaledIntegers>(TracedSystem& traced,
                                                             std::span<const std::int64_t> form)>;

/// Whether a linear form is worth trying as T.
using FormTest = std::function<bool(std::span<const std::int64_t> form)>;

/// `Solve` without the real points.
std::optional<Solutions> Parametrize(const System& system, const SolverSetting& setting,
                                     const Shortcut& shortcut, const FormTest& may_separate = {});

/// For a system that is finite when the random choices in it are generic.
/// @throws UnluckyDraw, naming `what`, if it is not.
Solutions SolveGeneric(const System& system, const SolverSetting& setting, const char* what);

/// A linear form whose coefficients are all generic.
std::vector<std::int64_t> GenericForm(std::size_t variables, Random& random);

/// A linear form for the given attempt. Short forms make short parametrizations, so they come
/// first.
std::vector<std::int64_t> DrawForm(std::size_t variables, int attempt, Random& random);

inline constexpr int kMaxFormAttempts = 14;

}  // namespace roadmap
