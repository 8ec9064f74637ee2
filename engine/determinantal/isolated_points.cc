#include "engine/determinantal/isolated_points.h"

#include <array>
#include <atomic>
#include <functional>
#include <utility>

#include "engine/determinantal/groebner_candidates.h"
#include "engine/determinantal/local_dimension.h"
#include "engine/determinantal/padic_lifting.h"
#include "engine/determinantal/symbolic_homotopy.h"
#include "engine/runtime/error.h"
#include "engine/solve/finite_sets.h"

namespace roadmap::determinantal {
namespace {

/// Two random primes almost always agree; forced ones use up one attempt each.
constexpr std::size_t kMaxPrimePairs = 20;

using CandidateFinder = std::function<Candidates(const PrimeField& field, Random random)>;

struct SiftedPoints {
  std::uint32_t prime = 0;
  PointBlocks simple = {};
  PointBlocks multiple = {};
};

SiftedPoints Sifted(const Candidates& candidates, const System& system, Wanted wanted,
                    const PrimeField& field, Random random, Context& context) {
  SiftedPoints sifted{field.prime()};
  if (candidates.points.empty()) return sifted;
  const ModularSystem equations = ReducedSystem(system.equations, system.unknowns, field);
  const MonomialTree all(equations);
  // With the bound 1 the test is on the rank of the Jacobian matrix, and n equations are enough.
  const MonomialTree square(SquaredUp(equations, system.unknowns, field, random));
  const std::vector<ModularFactor> factors = FactorsOf(candidates.eliminant);
  const auto isolated_ones = [&](bool of_simple) {
    return UnionOver(factors.size(), context, [&](std::size_t i) -> PointBlocks {
      const auto& [irreducible, exponent] = factors[i];
      if (of_simple != (exponent == 1)) return {};
      PointBlock point = candidates.points.front().WhereZero(irreducible);
      const LocalBounds bounds{candidates.most_multiplicity.value_or(exponent), exponent};
      if (wanted != Wanted::kCandidates &&
          !MultiplicityAt(point, of_simple ? square : all, bounds, field, context)) {
        return {};
      }
      return {std::move(point)};
    });
  };
  sifted.simple = isolated_ones(true);
  if (wanted != Wanted::kSimple) sifted.multiple = isolated_ones(false);
  return sifted;
}

class PointLifting {
 public:
  PointLifting(const System& system, CandidateFinder find, Wanted wanted,
               const SolverSetting& setting)
      : system_(system),
        find_(std::move(find)),
        wanted_(wanted),
        setting_(setting),
        random_(IntegerSystem(system).Draws(setting.random)),
        primes_(random_, setting.forced_primes) {}

  Parametrization Run() {
    FindTwoThatAgree();
    if (witness_.multiple.empty()) return Lifted(&SiftedPoints::simple);
    if (witness_.simple.empty()) return Lifted(&SiftedPoints::multiple);
    const Parametrization simple = Lifted(&SiftedPoints::simple);
    return Union(simple, Lifted(&SiftedPoints::multiple), setting_);
  }

 private:
  using Part = PointBlocks SiftedPoints::*;

  std::optional<SiftedPoints> PointsAt(std::uint32_t prime) {
    const PrimeField field(prime);
    const Random random = random_.Fork(prime);
    try {
      SiftedPoints points = Sifted(find_(field, random.Fork(0)), system_, wanted_, field,
                                   random.Fork(1), setting_.context);
      setting_.context.Report("solving modulo primes", ++primes_done_);
      return points;
    } catch (const UnluckyDraw&) {
      return std::nullopt;
    }
  }

  /// An unlucky choice loses points or merges them, and so shows in these counts.
  static bool CountAlike(const SiftedPoints& a, const SiftedPoints& b) {
    return CountOf(a.simple) == CountOf(b.simple) && CountOf(a.multiple) == CountOf(b.multiple);
  }

  void FindTwoThatAgree() {
    for (std::size_t attempt = 0;; ++attempt) {
      Ensure(attempt < kMaxPrimePairs + setting_.forced_primes.size(), "two primes agree");
      const std::array pair = {primes_.Next(), primes_.NextWitness()};
      std::array<std::optional<SiftedPoints>, 2> found;
      setting_.context.ParallelFor(2, [&](std::size_t i) { found[i] = PointsAt(pair[i]); });
      if (!found[0] || !found[1] || !CountAlike(*found[0], *found[1])) continue;
      first_ = std::move(*found[0]);
      witness_ = std::move(*found[1]);
      return;
    }
  }

  /// Nothing if the form does not separate the points.
  std::optional<ModularParametrization> ImageOf(const SiftedPoints& points, Part part,
                                                const std::vector<std::int64_t>& form) const {
    ModularParametrization image = ByForm(points.*part, form, setting_.context);
    if (std::cmp_less(image.q.Degree(), CountOf(points.*part))) return std::nullopt;
    return image;
  }

  Parametrization Lifted(Part part) {
    Random random = setting_.random;
    for (int attempt = 0;; ++attempt) {
      Ensure(attempt < kMaxFormAttempts, "a random linear form separates finitely many points");
      const std::vector<std::int64_t> form = DrawForm(system_.unknowns, attempt, random);
      if ((witness_.*part).empty()) return Unflattened({}, form);
      if (const auto image = ImageOf(witness_, part, form)) {
        return Unflattened(Coefficients(part, form, {witness_.prime, Flattened(*image)}), form);
      }
    }
  }

  ScaledIntegers Coefficients(Part part, const std::vector<std::int64_t>& form,
                              const ModularImage& witness) {
    const std::optional<ModularParametrization> start =
        part == &SiftedPoints::simple ? ImageOf(first_, part, form) : std::nullopt;
    if (start) {
      std::optional<ScaledIntegers> lifted =
          LiftSimplePoints(system_, BlockOf(*start), form, witness, random_, setting_.context);
      if (lifted) return std::move(*lifted);
    }
    const auto image_at = [&](std::uint32_t prime) -> std::optional<std::vector<Residue>> {
      const std::optional<SiftedPoints> points = PointsAt(prime);
      if (!points || !CountAlike(*points, witness_)) return std::nullopt;
      const std::optional<ModularParametrization> image = ImageOf(*points, part, form);
      return image ? std::optional(Flattened(*image)) : std::nullopt;
    };
    return LiftToRationals(image_at, witness, primes_, setting_.context);
  }

  const System& system_;
  CandidateFinder find_;
  Wanted wanted_;
  const SolverSetting& setting_;
  Random random_;
  PrimeSource primes_;
  SiftedPoints first_;
  SiftedPoints witness_;
  std::atomic<std::size_t> primes_done_ = 0;
};

}  // namespace

Parametrization SolveByHomotopy(const System& system, const DeterminantalSystem& structure,
                                Grading grading, Wanted wanted, const SolverSetting& setting) {
  const auto find = [&](const PrimeField& field, Random random) {
    return HomotopyCandidates(structure, grading, field, random, setting.context);
  };
  return PointLifting(system, find, wanted, setting).Run();
}

std::optional<Parametrization> SiftByGroebner(const System& system, Wanted wanted,
                                              const SolverSetting& setting) {
  const bool is_finite = DimensionOf(system, setting) <= 0;
  if (is_finite && wanted != Wanted::kSimple) return std::nullopt;
  if (is_finite) {
    Random random = setting.random;
    const TracedSystem traced(system, DrawForm(system.unknowns, kMaxFormAttempts, random), setting);
    if (traced.verdict() != TracedSystem::Verdict::kNotSeparated && traced.all_simple()) {
      return std::nullopt;
    }
  }
  const auto find = [&](const PrimeField& field, Random random) {
    return (is_finite ? FiniteCandidates : DeformedCandidates)(
        ReducedSystem(system.equations, system.unknowns, field), system.unknowns, field, random,
        setting.context);
  };
  return PointLifting(system, find, wanted, setting).Run();
}

}  // namespace roadmap::determinantal
