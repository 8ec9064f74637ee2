#include "engine/varieties/limit_points.h"

#include <algorithm>
#include <utility>

#include "engine/runtime/error.h"
#include "engine/solve/finite_solver.h"
#include "engine/varieties/decomposition.h"
#include "engine/varieties/interpolation.h"

namespace roadmap {
namespace {

/// Equations in the unknowns whose parts of this dimension are just those of the system, with
/// multiplicity one. They include `known`.
ResidueSystem ClosureOf(const ResidueSystem& system, std::size_t dimension, ResidueSystem known,
                        const Random& random, const Context& context) {
  const PointSource source = SlicesOf(system, dimension, random, context);
  const slong degree = source().front().q.Degree();
  if (degree == 0) {
    known.Require(Polynomial(1));
    return known;
  }
  ModularInterpolation interpolation(system.unknowns, system.prime, source, context);
  for (std::size_t e = 1;; ++e) {
    const std::vector<ModularTerms> more = interpolation.OfDegree(e);
    if (more.empty()) continue;
    known.equations.insert(known.equations.end(), more.begin(), more.end());
    const std::optional<SlicePoints> slice =
        Slicer::Generic(known, dimension, random.Fork(e), context).AtRandom();
    if (slice && slice->all_simple && slice->points.q.Degree() == degree) return known;
  }
}

ResidueSystem LimitsModulo(const System& system, const Polynomials& cuts, std::uint32_t prime,
                           const Random& random, const Context& context) {
  ResidueSystem known = ResidueSystem::Of(WithoutAuxiliaries(system), prime);
  ResidueSystem current = ResidueSystem::Of(system, prime);
  for (std::size_t i = 0; i < cuts.size(); ++i) {
    current = ClosureOf(current, cuts.size() - i, known, random.Fork(i), context);
    current.Require(cuts[i]);
    known.Require(cuts[i]);
    for (const Polynomial& later : std::span(cuts).subspan(i + 1)) current.Exclude(later);
  }
  return current;
}

}  // namespace

std::vector<AlgebraicPointPtr> LimitPoints(const System& system, const Polynomials& cuts,
                                           const SolverSetting& setting) {
  Context& context = setting.context;
  const Random draws = DrawsFor(Joined(system.equations, cuts), setting);
  PrimeSource primes(draws, {});
  const auto limits_at = [&](std::uint32_t prime) {
    return LimitsModulo(system, cuts, prime, draws.Fork(prime), context);
  };
  const ResidueSystem first = limits_at(primes.NextWitness());
  Random random = setting.random;
  for (int attempt = 0; attempt < kMaxFormAttempts; ++attempt) {
    std::vector<std::int64_t> form = DrawForm(system.unknowns, attempt, random);
    const auto solve = [&](const ResidueSystem& limits) {
      return Slicer(limits, {}, form, draws.Fork(~limits.prime), context).At({});
    };
    const std::optional<SlicePoints> witness = solve(first);
    if (!witness) continue;
    if (witness->size() == 0) {
      const std::optional<SlicePoints> second = solve(limits_at(primes.NextWitness()));
      if (second && second->size() == 0) return {};
      break;
    }
    const ImageFunction image = [&](std::uint32_t prime) -> std::optional<std::vector<Residue>> {
      try {
        const std::optional<SlicePoints> found = solve(limits_at(prime));
        if (!found || found->size() != witness->size()) return std::nullopt;
        return Flattened(found->parametrization);
      } catch (const UnluckyDraw&) {
        return std::nullopt;
      }
    };
    ScaledIntegers lifted =
        LiftToRationals(image, {first.prime, Flattened(witness->parametrization)}, primes, context);
    return ParametrizedPoint::RealPointsOf(Unflattened(std::move(lifted), form), context);
  }
  throw UnluckyDraw("the limit points of a curve are not finitely many");
}

}  // namespace roadmap
