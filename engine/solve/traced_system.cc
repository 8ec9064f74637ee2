#include "engine/solve/traced_system.h"

#include <array>
#include <utility>

#include "engine/groebner/dimension.h"
#include "engine/runtime/error.h"
#include "engine/solve/circle_multipliers.h"
#include "engine/solve/modular_points.h"

namespace roadmap {
namespace {

/// Two random primes almost always agree; forced ones use up one attempt each.
constexpr std::size_t kMaxDisagreements = 20;

}  // namespace

struct TracedSystem::Run {
  Verdict verdict = Verdict::kEmpty;
  std::vector<Exponents> leading;
  GroebnerTrace trace;
  std::optional<ChangeOfOrder> change;
  std::vector<Residue> image;
};

TracedSystem::Run TracedSystem::RunAt(std::uint32_t prime, GroebnerBasis::Tracing tracing) const {
  const PrimeField field(prime);
  GroebnerBasis basis(system_.shape(), system_.Reduce(prime), field, tracing, context_);
  Run run;
  Conversion conversion = Convert(basis, unknowns_, field, random_.Fork(prime), context_);
  run.leading = std::move(conversion.leading);
  if (conversion.dimension != 0) {
    run.verdict = conversion.dimension < 0 ? Verdict::kEmpty : Verdict::kInfinite;
    return run;
  }
  run.verdict = conversion.change ? Verdict::kSolved : Verdict::kNotSeparated;
  if (conversion.change) {
    run.trace = basis.TakeTrace();
    run.change = std::move(conversion.change);
    run.image = Flattened(*conversion.points);
  }
  return run;
}

TracedSystem::TracedSystem(const System& system, std::span<const std::int64_t> form,
                           const SolverSetting& setting)
    : system_(system, form),
      unknowns_(system.unknowns),
      context_(setting.context),
      random_(system_.Draws(setting.random)),
      primes_(random_, setting.forced_primes) {
  for (std::size_t attempt = 0;; ++attempt) {
    Ensure(attempt < kMaxDisagreements + setting.forced_primes.size(), "two primes agree");
    const std::array pair = {primes_.Next(), primes_.NextWitness()};
    std::array<Run, 2> runs;
    context_.ParallelFor(2, [&](std::size_t i) {
      runs[i] = RunAt(pair[i], i == 0 ? GroebnerBasis::Tracing::kOn : GroebnerBasis::Tracing::kOff);
    });
    if (runs[0].verdict != runs[1].verdict || runs[0].leading != runs[1].leading) continue;
    verdict_ = runs[0].verdict;
    trace_ = std::move(runs[0].trace);
    change_ = std::move(runs[0].change);
    witness_ = {pair[1], std::move(runs[1].image)};
    if (verdict_ != Verdict::kSolved || Image(witness_.prime) == witness_.values) return;
  }
}

std::optional<std::vector<Residue>> TracedSystem::Image(
    std::uint32_t prime, std::optional<Residue> last_coefficient) const {
  const PrimeField field(prime);
  std::vector<Residue> coefficients = system_.Reduce(prime);
  if (last_coefficient) coefficients.back() = *last_coefficient;
  const std::optional<Residues> pool = trace_.Replay(coefficients, field, context_);
  if (!pool || !change_) return std::nullopt;
  // Another functional than the full run's, so that comparing them also checks the functionals.
  const Random random = random_.Fork(~std::uint64_t{prime}).Fork(coefficients.back());
  const std::optional<ModularParametrization> image =
      change_->Replay(*pool, field, random, context_);
  if (!image) return std::nullopt;
  return Flattened(*image);
}

std::vector<Exponents> LeadingMonomials(const System& system, const SolverSetting& setting) {
  const IntegerSystem integers(system);
  PrimeSource primes(integers.Draws(setting.random), setting.forced_primes);
  for (std::size_t attempt = 0;; ++attempt) {
    Ensure(attempt < kMaxDisagreements + setting.forced_primes.size(), "two primes agree");
    const std::array pair = {primes.Next(), primes.NextWitness()};
    std::array<std::vector<Exponents>, 2> leading;
    setting.context.ParallelFor(2, [&](std::size_t i) {
      leading[i] = GroebnerBasis(integers.shape(), integers.Reduce(pair[i]), PrimeField(pair[i]),
                                 GroebnerBasis::Tracing::kOff, setting.context)
                       .LeadingMonomials();
    });
    if (leading[0] == leading[1]) return leading[0];
  }
}

std::optional<std::size_t> CountSolutions(const System& system, const SolverSetting& setting) {
  const System smaller = WithoutCircleMultipliers(system);
  const std::vector<Exponents> leading = LeadingMonomials(smaller, setting);
  if (Dimension(leading, smaller.AllVariables(), setting.context) > 0) return std::nullopt;
  return CountStandardMonomials(leading, smaller.AllVariables(), setting.context);
}

int DimensionOf(const System& system, const SolverSetting& setting) {
  const System smaller = WithoutCircleMultipliers(system);
  return Dimension(LeadingMonomials(smaller, setting), smaller.AllVariables(), setting.context);
}

}  // namespace roadmap
