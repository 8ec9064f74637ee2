#include "engine/groebner/change_of_order.h"

#include <algorithm>
#include <utility>

#include "engine/arithmetic/random_residues.h"
#include "engine/arithmetic/residue_ring.h"
#include "engine/groebner/dimension.h"
#include "engine/groebner/linear_recurrence.h"

namespace roadmap {
namespace {

/// Below this degree one series is as fast.
constexpr std::size_t kLeastDegreeForSeveral = 96;
/// Each series must confirm the common recurrence by so many terms.
constexpr std::size_t kConfirmingTerms = 2;

/// How many series are expanded to find μ. More would save less than their recurrence costs.
std::size_t SeriesFor(const NormalFormPlan& times_t) {
  return std::clamp<std::size_t>(times_t.matrix.rows() / 36, 3, 10);
}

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
  std::vector<Residues> series;       ///< Of a few standard monomials, 1 first.
  std::vector<Residues> coordinates;  ///< The series of 1, and then of each x_i.

  /// factor·x_i, for a divisor q of the minimal polynomial.
  std::vector<ModularPolynomial> Times(const ModularPolynomial& factor, const ModularPolynomial& q,
                                       const LinearRecurrence& recurrence, const PrimeField& field,
                                       const Context& context) const {
    return recurrence.RatiosOfSequences(coordinates, factor, q, field, context);
  }
  ModularParametrization Parametrize(const ModularPolynomial& q, const LinearRecurrence& recurrence,
                                     const PrimeField& field, const Context& context) const {
    return {q, Times(q.Apply(nmod_poly_derivative), q, recurrence, field, context)};
  }
};

ChangeOfOrder::Fractions ChangeOfOrder::Expand(const Residues& pool, std::size_t terms,
                                               const PrimeField& field, Random& random,
                                               const Context& context) const {
  NormalForms times_t(times_t_, pool, field, context);
  NormalForms coordinates(coordinates_, pool, field, context);
  const std::size_t order = minimal_degree_;
  Residues functional = RandomResidues(times_t_.dimension, field, random);
  for (Residue& value : functional) value = field.Balanced(value);
  Residues values(coordinates_.sources.size());
  const std::size_t series = SeriesFor(times_t_);
  Fractions fractions{std::vector(series, Residues(terms)),
                      std::vector(values.size() + 1, Residues(order))};
  for (std::size_t k = 0; k < terms; ++k) {
    if (k % 64 == 63) context.Checkpoint();
    for (std::size_t j = 0; j < series; ++j)
      fractions.series[j][k] = field.Unbalanced(functional[j * times_t_.dimension / series]);
    if (k < order) {
      fractions.coordinates[0][k] = fractions.series[0][k];
      coordinates.ApplyBalanced(functional.data(), values.data());
      for (std::size_t i = 0; i < values.size(); ++i)
        fractions.coordinates[i + 1][k] = field.Unbalanced(values[i]);
    }
    times_t.ApplyBalanced(functional.data(), functional.data());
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
  const Fractions fractions =
      change.Expand(basis.pool(), 2 * algebra.dimension(), field, random, context);
  const LinearRecurrence recurrence = FindRecurrence(fractions.series[0], field, context);
  const ModularPolynomial q = SquarefreePart(recurrence.minimal);
  if (q.Degree() < 1) return std::nullopt;
  change.minimal_degree_ = recurrence.minimal.Degree();
  change.minimal_ = recurrence.minimal;
  change.degree_ = q.Degree();
  if (!change.all_simple()) {
    const ModularPolynomial one(field.prime(), Residues{1});
    if (!HoldsAtEveryZero(fractions.Times(one, q, recurrence, field, context),
                          algebra.dimension() - change.degree_ + 1, basis, algebra, field, random,
                          context)) {
      return std::nullopt;
    }
  }
  change.terms_ = 2 * change.minimal_degree_;
  if (change.minimal_degree_ >= kLeastDegreeForSeveral) {
    const CommonRecurrence common = FindCommonRecurrence(fractions.series, field, context);
    if (nmod_poly_equal(common.minimal.get(), recurrence.minimal.get()) != 0) {
      change.terms_ = std::min(
          change.terms_, std::max(common.terms_used, change.minimal_degree_) + kConfirmingTerms);
    }
  }
  return std::pair(std::move(change), fractions.Parametrize(q, recurrence, field, context));
}

std::optional<ModularParametrization> ChangeOfOrder::Replay(const Residues& pool,
                                                            const PrimeField& field, Random random,
                                                            const Context& context) const {
  Fractions fractions = Expand(pool, terms_, field, random, context);
  if (terms_ < 2 * minimal_degree_) {
    const CommonRecurrence common = FindCommonRecurrence(fractions.series, field, context);
    if (std::cmp_not_equal(common.minimal.Degree(), minimal_degree_) ||
        common.terms_used + kConfirmingTerms > terms_) {
      return std::nullopt;
    }
    Continue(fractions.series[0], 2 * minimal_degree_, common.minimal, field);
  }
  const LinearRecurrence recurrence = FindRecurrence(fractions.series[0], field, context);
  const ModularPolynomial& minimal = recurrence.minimal;
  if (std::cmp_not_equal(minimal.Degree(), minimal_degree_)) return std::nullopt;
  // Roots that merge at this prime alone do no harm: the formulas still give the true image.
  if (degree_ == minimal_degree_) return fractions.Parametrize(minimal, recurrence, field, context);
  const ModularPolynomial q = SquarefreePart(minimal);
  if (std::cmp_not_equal(q.Degree(), degree_)) return std::nullopt;
  return fractions.Parametrize(q, recurrence, field, context);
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
