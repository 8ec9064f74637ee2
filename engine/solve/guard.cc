#include "engine/solve/guard.h"

#include <algorithm>
#include <utility>

#include "engine/polynomials/fingerprint.h"
#include "engine/polynomials/jacobian.h"
#include "engine/runtime/error.h"

namespace roadmap {
namespace {

constexpr int kMaxGuards = 8;

Polynomial GuardEquation(const System& system, const Polynomial& guard) {
  return Polynomial::Variable(system.guard_variable) * guard - 1;
}

void ReplaceGuard(System& system, Polynomial other) {
  const Polynomial old = GuardEquation(system, system.guard->value);
  const Polynomial fresh = GuardEquation(system, other);
  std::ranges::replace(system.equations, old, fresh);
  std::ranges::replace(system.cover, old, fresh);
  system.guard = std::make_shared<const Guard>(Guard{system.guard->polynomials, std::move(other)});
}

}  // namespace

Guard DrawGuard(Polynomials polynomials, const SolverSetting& setting) {
  // Without the seed's key, so that the spelling of a problem cannot change what is traced.
  Random random = Fingerprint(setting.random.WithKey(0), polynomials).Draws();
  Polynomial value = setting.forced_guard && polynomials.size() > 1
                         ? *setting.forced_guard
                         : GenericCombination(polynomials, random);
  return {std::move(polynomials), std::move(value)};
}

System HiddenByGuard(const System& system, const Polynomial& other) {
  System hidden = system.With({system.guard->value});
  ReplaceGuard(hidden, other);
  hidden.guard = nullptr;
  return hidden;
}

System WithCheckedGuard(System system, const SolverSetting& setting, int dimension) {
  if (system.guard && system.guard->polynomials.size() > 1) {
    Random random =
        Fingerprint(setting.random, system.equations, system.guard->polynomials).Draws();
    for (int draw = 0;; ++draw) {
      Ensure(draw < kMaxGuards, "a random guard hides no solution");
      Polynomial other = GenericCombination(system.guard->polynomials, random);
      if (DimensionOf(HiddenByGuard(system, other), setting) < dimension) break;
      ReplaceGuard(system, std::move(other));
      // Every guard cuts a set that is too large. The caller will find that it is.
      if (DimensionOf(system, setting) > dimension) break;
    }
  }
  system.guard = nullptr;
  return system;
}

}  // namespace roadmap
