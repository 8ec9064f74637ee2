#include "engine/solve/modular_points.h"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/arithmetic/residue_ring.h"
#include "engine/groebner/linear_recurrence.h"

namespace roadmap {
namespace {

/// Adds Σ t^k over the points to sums[0][k], and Σ x_i·t^k to sums[i + 1][k], where t = form·x.
void AddTraces(const ModularPoints& points, const std::vector<std::int64_t>& form,
               const PrimeField& field, std::vector<Residues>& sums, const Context& context) {
  const auto degree = static_cast<std::size_t>(points.q.Degree());
  if (degree == 0) return;
  // Entry j of a functional is the sum over the points of its weight times T^j.
  std::vector<Residues> functionals = {CoefficientsOf(
      points.q.Apply(nmod_poly_power_sums, static_cast<slong>(2 * degree)), 2 * degree + kLanes)};
  for (const ModularPolynomial& coordinate : points.x) {
    context.Checkpoint();
    const Residues weight = CoefficientsOf(coordinate, degree);
    Residues functional(Padded(degree));
    for (std::size_t j = 0; j < degree; ++j)
      functional[j] = field.Dot(weight.data(), &functionals[0][j], degree);
    functionals.push_back(std::move(functional));
  }
  const ResidueRing ring(points.q);
  const ModularPolynomial t = points.Form(form);
  ModularPolynomial power(field.prime(), std::array<Residue, 1>{1});
  for (std::size_t k = 0; k < sums[0].size(); ++k, power = ring.Multiply(power, t)) {
    context.Checkpoint();
    const Residues coefficients = CoefficientsOf(power, degree);
    for (std::size_t i = 0; i < sums.size(); ++i) {
      sums[i][k] =
          field.Add(sums[i][k], field.Dot(coefficients.data(), functionals[i].data(), degree));
    }
  }
}

}  // namespace

ModularPolynomial Reduced(const IntegerPolynomial& polynomial, std::uint32_t prime) {
  ModularPolynomial image(prime);
  fmpz_poly_get_nmod_poly(image.get(), polynomial.get());
  return image;
}

std::optional<ModularPoints> ModularPoints::Of(const Parametrization& set,
                                               const IntegerPolynomial& divisor,
                                               std::uint32_t prime) {
  const ModularPolynomial modulus = Reduced(divisor, prime);
  if (modulus.Degree() != divisor.Degree()) return std::nullopt;
  std::vector<ModularPolynomial> numerators;
  for (const IntegerPolynomial& v : set.v) numerators.push_back(Reduced(v, prime));
  return OfQuotients(modulus, numerators, Reduced(set.q, prime).Apply(nmod_poly_derivative));
}

std::optional<ModularPoints> ModularPoints::OfQuotients(
    const ModularPolynomial& q, const std::vector<ModularPolynomial>& numerators,
    const ModularPolynomial& denominator) {
  ModularPoints points{q.Apply(nmod_poly_make_monic), {}};
  points.x.resize(numerators.size(), ModularPolynomial(points.prime()));
  if (q.Degree() == 0) return points;
  const ResidueRing ring(points.q);
  const std::optional<ModularPolynomial> inverse = ring.Invert(denominator);
  if (!inverse) return std::nullopt;
  for (std::size_t i = 0; i < numerators.size(); ++i)
    points.x[i] = ring.Multiply(numerators[i], *inverse);
  return points;
}

ModularPolynomial ModularPoints::Form(const std::vector<std::int64_t>& form) const {
  ModularPolynomial sum(prime());
  for (std::size_t i = 0; i < form.size(); ++i) {
    const auto weight = static_cast<Residue>(fmpz_fdiv_ui(Integer(form[i]).get(), prime()));
    sum = sum + x[i] * weight;
  }
  return sum;
}

std::optional<ModularPoints> ModularPoints::Mapped(const Polynomials& functions,
                                                   const Context& context) const {
  if (q.Degree() == 0)
    return ModularPoints{q, std::vector(functions.size(), ModularPolynomial(prime()))};
  const ResidueRing ring(q);
  ModularPoints image{q, {}};
  std::vector<std::vector<ModularPolynomial>> powers;
  for (const ModularPolynomial& coordinate : x) powers.push_back({coordinate});
  for (const Polynomial& function : functions) {
    Integer content;
    if (fmpq_mod_fmpz(content.get(), function.Content().get(), Integer(prime()).get()) == 0)
      return std::nullopt;
    ModularPolynomial sum(prime());
    for (const Term& term : function.PrimitiveTerms(std::max(x.size(), function.variables()))) {
      context.Checkpoint();
      const auto coefficient =
          static_cast<Residue>(fmpz_fdiv_ui((term.coefficient * content).get(), prime()));
      ModularPolynomial product(prime(), std::span(&coefficient, 1));
      for (std::size_t i = 0; i < x.size(); ++i) {
        while (powers[i].size() < term.exponents[i])
          powers[i].push_back(ring.Multiply(powers[i].back(), x[i]));
        if (term.exponents[i] > 0)
          product = ring.Multiply(product, powers[i][term.exponents[i] - 1]);
      }
      sum = sum + product;
    }
    image.x.push_back(ring.Reduce(sum));
  }
  return image;
}

ModularPoints ModularPoints::WhereZero(const ModularPolynomial& value) const {
  ModularPoints part{q.Apply(nmod_poly_gcd, value.get()), {}};
  for (const ModularPolynomial& coordinate : x)
    part.x.push_back(coordinate.Apply(nmod_poly_rem, part.q.get()));
  return part;
}

ModularParametrization ByForm(const ModularUnion& parts, const std::vector<std::int64_t>& form,
                              const Context& context) {
  const PrimeField field(parts.front().prime());
  std::size_t count = 0;
  for (const ModularPoints& part : parts) count += part.q.Degree();
  std::vector<Residues> sums(form.size() + 1, Residues(2 * count));
  for (const ModularPoints& part : parts) AddTraces(part, form, field, sums, context);
  const LinearRecurrence recurrence = FindRecurrence(sums[0], field, context);
  const ModularPolynomial& q = recurrence.minimal;
  if (q.Degree() == 0) return {q, std::vector(form.size(), ModularPolynomial(field.prime()))};
  std::vector<ModularPolynomial> numerators;
  for (std::size_t i = 0; i < form.size(); ++i)
    numerators.push_back(Numerator(sums[i + 1], q, field));
  return {q, recurrence.Ratios(numerators, Numerator(sums[0], q, field),
                               q.Apply(nmod_poly_derivative), q, field)};
}

std::vector<Residue> Flattened(const ModularParametrization& image) {
  std::vector<Residue> values;
  const auto append = [&](const ModularPolynomial& polynomial) {
    for (slong power = image.q.Degree(); power-- > 0;)
      values.push_back(polynomial.Coefficient(power));
  };
  append(image.q);
  for (const ModularPolynomial& v : image.v) append(v);
  return values;
}

Parametrization Unflattened(ScaledIntegers lifted, std::vector<std::int64_t> form) {
  const std::size_t degree = lifted.numerators.size() / (form.size() + 1);
  const auto block = [&](std::size_t index) {
    const auto descending = std::span(lifted.numerators).subspan(index * degree, degree);
    std::ranges::reverse(descending);
    return IntegerPolynomial(descending);
  };
  Parametrization set{block(0), {}, std::move(form)};
  fmpz_poly_set_coeff_fmpz(set.q.get(), static_cast<slong>(degree), lifted.denominator.get());
  for (std::size_t i = 0; i < set.form.size(); ++i) set.v.push_back(block(i + 1));
  return set;
}

}  // namespace roadmap
