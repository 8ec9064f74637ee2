#include "engine/groebner/change_of_order.h"

#include <algorithm>
#include <utility>

#include "engine/arithmetic/random_residues.h"
#include "engine/arithmetic/residue_ring.h"
#include "engine/groebner/dimension.h"
#include "engine/groebner/linear_recurrence.h"

namespace roadmap {
namespace {

/// Whether each zero of the ideal has x_i = values[i](T). That holds when y - r(T) is nilpotent,
/// for a random combination y of the x_i and the same combination r of the values.
bool HoldsAtEveryZero(const std::vector<ModularPolynomial>& values, std::size_t max_multiplicity,
                      GroebnerBasis& basis, QuotientAlgebra& algebra, const PrimeField& field,
                      Random& random, const Context& context) {
  const std::size_t dimension = algebra.dimension();
  const std::size_t t = basis.monomials().variables() - 1;
  std::vector<NormalFormPlan> plans;
  for (std::size_t variable = t - values.size(); variable <= t; ++variable) {
    plans.push_back(algebra.PlanMultiplication(variable));
  }
  std::vector<NormalForms> times;
  times.reserve(plans.size());
  for (const NormalFormPlan& plan : plans) times.emplace_back(plan, basis.pool(), field, context);
  const Residues weights = RandomResidues(values.size(), field, random);
  ModularPolynomial minus_r(field.prime());
  for (std::size_t i = 0; i < values.size(); ++i) {
    minus_r = minus_r - values[i] * weights[i];
  }

  Residues functional = RandomResidues(dimension, field, random);
  Residues product(functional.size());
  for (std::size_t power = 0; power < max_multiplicity; ++power) {
    Residues image(functional.size());
    for (slong k = minus_r.Degree(); k >= 0; --k) {
      context.Checkpoint();
      times.back().Apply(image.data(), product.data());
      std::swap(image, product);
      field.AddMultiple(image.data(), dimension, functional.data(), minus_r.Coefficient(k));
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
      times[i].Apply(functional.data(), product.data());
      field.AddMultiple(image.data(), dimension, product.data(), weights[i]);
    }
    functional = std::move(image);
    if (std::ranges::all_of(functional, [](Residue value) { return value == 0; })) return true;
  }
  return false;
}

}  // namespace

struct ChangeOfOrder::Fractions {
  LinearRecurrence recurrence;
  ModularPolynomial of_one;
  std::vector<ModularPolynomial> of_coordinates;

  /// For a divisor q of the minimal polynomial.
  ModularParametrization Parametrize(const ModularPolynomial& q, const PrimeField& field) const {
    return {q, recurrence.Ratios(of_coordinates, of_one, q.Apply(nmod_poly_derivative), q, field)};
  }
};

ChangeOfOrder::Fractions ChangeOfOrder::Expand(const Residues& pool, const PrimeField& field,
                                               Random& random, const Context& context) const {
  NormalForms times_t(times_t_, pool, field, context);
  NormalForms coordinates(coordinates_, pool, field, context);
  const std::size_t order = minimal_degree_;
  Residues functional = RandomResidues(times_t_.dimension, field, random);
  Residues next(functional.size());
  Residues values(coordinates_.sources.size());
  Residues of_one(2 * order);
  std::vector<Residues> of_coordinates(values.size(), Residues(order));
  for (std::size_t k = 0; k < 2 * order; ++k) {
    if (k % 64 == 63) context.Checkpoint();
    of_one[k] = functional[0];
    if (k < order) {
      coordinates.Apply(functional.data(), values.data());
      for (std::size_t i = 0; i < values.size(); ++i) of_coordinates[i][k] = values[i];
    }
    times_t.Apply(functional.data(), next.data());
    std::swap(functional, next);
  }
  Fractions fractions{FindRecurrence(of_one, field, context), ModularPolynomial(field.prime()), {}};
  const ModularPolynomial& minimal = fractions.recurrence.minimal;
  if (std::cmp_greater(minimal.Degree(), order)) return fractions;
  fractions.of_one = Numerator(of_one, minimal, field);
  for (const Residues& sequence : of_coordinates) {
    context.Checkpoint();
    fractions.of_coordinates.push_back(Numerator(sequence, minimal, field));
  }
  return fractions;
}

std::optional<std::pair<ChangeOfOrder, ModularParametrization>> ChangeOfOrder::Learn(
    GroebnerBasis& basis, std::size_t count, const PrimeField& field, Random random,
    const Context& context) {
  const std::size_t t = basis.monomials().variables() - 1;
  QuotientAlgebra algebra(basis, context);
  ChangeOfOrder change;
  change.times_t_ = algebra.PlanMultiplication(t);
  change.coordinates_ = algebra.PlanVariables(t - count, count);
  change.minimal_degree_ = algebra.dimension();
  const Fractions fractions = change.Expand(basis.pool(), field, random, context);
  const ModularPolynomial q = SquarefreePart(fractions.recurrence.minimal);
  if (q.Degree() < 1) return std::nullopt;
  change.minimal_degree_ = fractions.recurrence.minimal.Degree();
  change.minimal_ = fractions.recurrence.minimal;
  change.degree_ = q.Degree();
  if (!change.all_simple()) {
    const ModularPolynomial one(field.prime(), Residues{1});
    if (!HoldsAtEveryZero(
            fractions.recurrence.Ratios(fractions.of_coordinates, fractions.of_one, one, q, field),
            algebra.dimension() - change.degree_ + 1, basis, algebra, field, random, context)) {
      return std::nullopt;
    }
  }
  return std::pair(std::move(change), fractions.Parametrize(q, field));
}

std::optional<ModularParametrization> ChangeOfOrder::Replay(const Residues& pool,
                                                            const PrimeField& field, Random random,
                                                            const Context& context) const {
  const Fractions fractions = Expand(pool, field, random, context);
  const ModularPolynomial& minimal = fractions.recurrence.minimal;
  if (std::cmp_not_equal(minimal.Degree(), minimal_degree_)) return std::nullopt;
  // Roots that merge at this prime alone do no harm: the formulas still give the true image.
  if (degree_ == minimal_degree_) return fractions.Parametrize(minimal, field);
  const ModularPolynomial q = SquarefreePart(minimal);
  if (std::cmp_not_equal(q.Degree(), degree_)) return std::nullopt;
  return fractions.Parametrize(q, field);
}

Conversion Convert(GroebnerBasis& basis, std::size_t count, const PrimeField& field, Random random,
                   const Context& context) {
  Conversion conversion{basis.LeadingMonomials()};
  conversion.dimension = Dimension(conversion.leading, basis.monomials().variables(), context);
  if (conversion.dimension != 0) return conversion;
  if (auto learnt = ChangeOfOrder::Learn(basis, count, field, random, context)) {
    conversion.change = std::move(learnt->first);
    conversion.points = std::move(learnt->second);
  }
  return conversion;
}

}  // namespace roadmap
