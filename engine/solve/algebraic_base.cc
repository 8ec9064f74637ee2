#include "engine/solve/algebraic_base.h"

#include <algorithm>

#include "engine/arithmetic/residue_ring.h"
#include "engine/solve/finite_sets.h"
#include "engine/solve/modular_points.h"

namespace roadmap {
namespace {

/// One of the points whose T is in the prime field.
std::optional<ModularPoints> RationalPointOf(const ModularPoints& points) {
  const ModularPolynomial t(points.prime(), std::array<Residue, 2>{0, 1});
  // Most primes give no root, and T^p - T shows that sooner than a factorization.
  const ModularPoints rational =
      points.WhereZero(t.Apply(nmod_poly_powmod_ui_binexp, points.prime(), points.q.get()) - t);
  if (rational.q.Degree() == 0) return std::nullopt;
  return rational.WhereZero(FactorsOf(rational.q).front().irreducible);
}

/// A point seen through a polynomial map.
class MappedPoint final : public RefinablePoint {
 public:
  MappedPoint(const RefinablePoint& point, const Polynomials& functions)
      : point_(point), functions_(functions) {}

  const Box& Enclosure(slong bits) const override {
    return ladder_.At(bits, [&](slong rung_bits, const Box* /*below*/) {
      const Box& box = point_.Enclosure(rung_bits);
      const WorkingPrecision precision(rung_bits + 32);
      Box image;
      for (const Polynomial& function : functions_) image.push_back(function(box));
      return image;
    });
  }

 private:
  const RefinablePoint& point_;
  const Polynomials& functions_;
  EnclosureLadder ladder_;
};

}  // namespace

AlgebraicBase::AlgebraicBase(Polynomials functions, Parametrization values,
                             const SolverSetting& setting)
    : functions_(std::move(functions)),
      values_(std::move(values)),
      real_(ParametrizedPoint::RealPointsOf(values_, setting.context)) {
  PrimeSource primes = PrimesFor(values_, functions_, setting);
  // By Chebotarev's theorem q has a root modulo at least one prime in deg q.
  for (Shadow& shadow : shadows_) {
    std::optional<ModularPoints> point;
    while (!point) {
      setting.context.Checkpoint();
      point = ModularPoints::Of(values_, values_.q, primes.NextWitness());
      if (point) point = RationalPointOf(*point);
    }
    shadow.prime = point->prime();
    for (std::size_t j = 0; j < functions_.size(); ++j) {
      shadow.equations.push_back(functions_[j] - Rational(point->x[j].Coefficient(0)));
    }
  }
}

std::size_t AlgebraicBase::RootUnder(const RefinablePoint& point) const {
  return Identify(MappedPoint(point, functions_), real_, functions_.size());
}

Polynomials AlgebraicBase::Equations(std::size_t variable, const Rational& offset,
                                     const Rational& scale) const {
  return EquationsFor(functions_, variable, offset, scale);
}

Polynomials AlgebraicBase::EquationsInOwnVariables(std::size_t first) const {
  Polynomials names = functions_;
  Polynomials definitions;
  for (std::size_t j = 0; j + 1 < names.size(); ++j) {
    names[j] = Polynomial::Variable(first + j);
    definitions.push_back(functions_[j] - names[j]);
  }
  return Joined(EquationsFor(names, first + definitions.size(), 0, 1), definitions);
}

Polynomials AlgebraicBase::EquationsFor(const Polynomials& functions, std::size_t variable,
                                        const Rational& offset, const Rational& scale) const {
  RationalPolynomial t(offset);
  fmpq_poly_set_coeff_fmpq(t.get(), 1, scale.get());
  const auto at_t = [&](const IntegerPolynomial& f) {
    return Polynomial::InVariable(
        Computed<RationalPolynomial>(fmpq_poly_compose, RationalPolynomial(f).get(), t.get()),
        variable);
  };
  // The form has a last coefficient, so its own equation stands in for the last function's.
  Polynomials equations = {at_t(values_.q), -Polynomial::InVariable(t, variable)};
  for (std::size_t j = 0; j < functions.size(); ++j) {
    equations[1] = equations[1] + functions[j] * values_.form[j];
    if (j + 1 < functions.size())
      equations.push_back(functions[j] * at_t(values_.q.Derivative()) - at_t(values_.v[j]));
  }
  return equations;
}

const std::optional<Solutions>& AlgebraicBase::SolveOnce(const System& system,
                                                         const SolverSetting& setting) const {
  const auto find = [&] {
    return std::ranges::find_if(solved_,
                                [&](const auto& entry) { return entry.first == system.equations; });
  };
  std::unique_lock lock(mutex_);
  if (const auto known = find(); known != solved_.end()) return known->second;
  // A thread that waits for its own loop may be handed a sibling fiber, so no lock is held
  // meanwhile.
  lock.unlock();
  std::optional<Solutions> solutions = Solve(system, setting);
  lock.lock();
  if (const auto known = find(); known != solved_.end()) return known->second;
  return solved_.emplace_back(system.equations, std::move(solutions)).second;
}

}  // namespace roadmap
