#include "engine/solve/finite_solver.h"

#include <algorithm>
#include <string>
#include <utility>

#include "engine/runtime/error.h"
#include "engine/solve/guard.h"
#include "engine/solve/modular_points.h"

namespace roadmap {
namespace {

/// Later forms are tried whatever is said of them.
constexpr int kAttemptsOnAdvice = 4;

Parametrization LiftTraced(TracedSystem& traced, std::vector<std::int64_t> form,
                           const Shortcut& shortcut, Context& context) {
  std::optional<ScaledIntegers> known = shortcut ? shortcut(traced, form) : std::nullopt;
  return Unflattened(known
                         ? std::move(*known)
                         : LiftToRationals([&](std::uint32_t prime) { return traced.Image(prime); },
                                           traced.witness(), traced.primes(), context),
                     std::move(form));
}

}  // namespace

std::vector<std::int64_t> GenericForm(std::size_t variables, Random& random) {
  std::vector<std::int64_t> form(variables);
  for (std::int64_t& coefficient : form) coefficient = random.Generic();
  return form;
}

std::vector<std::int64_t> DrawForm(std::size_t variables, int attempt, Random& random) {
  std::vector<std::int64_t> form(variables);
  form.back() = 1;
  for (std::size_t i = 0; attempt > 0 && i < variables; ++i) {
    form[i] = random.NonZero(std::int64_t{1} << (2 * attempt + 1));
  }
  return form;
}

std::optional<Solutions> Parametrize(const System& system, const SolverSetting& setting,
                                     const Shortcut& shortcut, const FormTest& may_separate) {
  if (system.guard)
    return Parametrize(WithCheckedGuard(system, setting), setting, shortcut, may_separate);
  Random random = setting.random;
  for (int attempt = 0;; ++attempt) {
    Ensure(attempt < kMaxFormAttempts, "a random linear form separates finitely many points");
    std::vector<std::int64_t> form = DrawForm(system.unknowns, attempt, random);
    if (may_separate && attempt < kAttemptsOnAdvice && !may_separate(form)) continue;
    TracedSystem traced(system, form, setting);
    switch (traced.verdict()) {
      case TracedSystem::Verdict::kInfinite:
        return std::nullopt;
      case TracedSystem::Verdict::kNotSeparated:
        continue;
      case TracedSystem::Verdict::kEmpty:
        return Solutions{Unflattened({}, std::move(form)), {}};
      case TracedSystem::Verdict::kSolved:
        return Solutions{LiftTraced(traced, std::move(form), shortcut, setting.context),
                         {},
                         traced.all_simple()};
    }
  }
}

std::optional<Solutions> Solve(const System& system, const SolverSetting& setting) {
  std::optional<Solutions> solutions = Parametrize(system, setting, {});
  if (solutions && solutions->parametrization.q.Degree() > 0) {
    solutions->real = ParametrizedPoint::RealPointsOf(solutions->parametrization, setting.context);
  }
  return solutions;
}

Solutions SolveGeneric(const System& system, const SolverSetting& setting, const char* what) {
  std::optional<Solutions> solutions = Solve(system, setting);
  if (!solutions) throw UnluckyDraw(std::string(what) + " are not finitely many");
  return std::move(*solutions);
}

}  // namespace roadmap
