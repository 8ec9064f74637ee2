#include "engine/determinantal/groebner_candidates.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "engine/groebner/dimension.h"
#include "engine/runtime/error.h"

namespace roadmap::determinantal {
namespace {

/// Exponents that are lacking are zero.
GroebnerBasis BasisOf(const ModularSystem& system, std::size_t variables, const PrimeField& field,
                      const Context& context) {
  SystemShape shape{variables, {}};
  std::vector<Residue> coefficients;
  for (const ModularTerms& terms : system) {
    if (terms.empty()) continue;
    std::vector<Exponents>& monomials = shape.polynomials.emplace_back();
    for (const auto& [exponents, coefficient] : terms) {
      monomials.emplace_back(exponents).resize(variables);
      coefficients.push_back(coefficient);
    }
  }
  return {shape, coefficients, field, GroebnerBasis::Tracing::kOff, context};
}

/// g - a·ε, made homogeneous by h. The variables are x, then h, then ε.
ModularTerms Deformed(const ModularTerms& g, std::size_t variables, Residue a) {
  const std::size_t degree = std::max<std::size_t>(TotalDegree(g), 1);
  ModularTerms homogeneous;
  const auto add = [&](Exponents exponents, Residue coefficient) {
    exponents.resize(variables + 2);
    exponents[variables] = degree - std::reduce(exponents.begin(), exponents.end());
    homogeneous[std::move(exponents)] = coefficient;
  };
  for (const auto& [exponents, coefficient] : g) add(exponents, coefficient);
  Exponents epsilon(variables + 1);
  epsilon.push_back(1);
  add(epsilon, a);
  return homogeneous;
}

/// Divides by the highest power of ε, then sets ε = 0 and h = 1.
ModularTerms LimitOf(const ModularTerms& homogeneous, std::size_t variables) {
  std::uint16_t power = homogeneous.begin()->first.back();
  for (const auto& [exponents, coefficient] : homogeneous)
    power = std::min(power, exponents.back());
  ModularTerms limit;
  for (const auto& [exponents, coefficient] : homogeneous) {
    if (exponents.back() != power) continue;
    limit[Exponents(exponents.data(), exponents.data() + variables)] = coefficient;
  }
  return limit;
}

}  // namespace

Candidates FiniteCandidates(const ModularSystem& system, std::size_t variables,
                            const PrimeField& field, Random random, const Context& context) {
  // For a random form T, a root's multiplicity in its minimal polynomial is the point's nilpotency.
  ModularSystem with_form = system;
  ModularTerms& form = with_form.emplace_back();
  for (std::size_t i = 0; i <= variables; ++i) {
    Exponents variable(variables + 1);
    variable[i] = 1;
    form[variable] = 1 + random.Below(field.prime() - 1);
  }
  GroebnerBasis basis = BasisOf(with_form, variables + 1, field, context);
  const auto [leading, dimension, change, points] =
      Convert(basis, variables, field, random, context);
  if (dimension < 0) return {{}, ModularPolynomial(field.prime(), Residues{1})};
  if (dimension > 0) throw UnluckyDraw("the candidates are not finitely many");
  if (!change) throw UnluckyDraw("a linear form does not separate the candidates");
  return {{BlockOf(*points)},
          change->minimal_polynomial(),
          CountStandardMonomials(leading, variables + 1, context) - change->degree() + 1};
}

Candidates DeformedCandidates(const ModularSystem& system, std::size_t variables,
                              const PrimeField& field, Random random, const Context& context) {
  ModularSystem curve = SquaredUp(system, variables, field, random);
  for (ModularTerms& g : curve) g = Deformed(g, variables, 1 + random.Below(field.prime() - 1));
  ModularSystem limits = system;
  for (const ModularTerms& element : BasisOf(curve, variables + 2, field, context).Elements()) {
    limits.push_back(LimitOf(element, variables));
  }
  return FiniteCandidates(limits, variables, field, random, context);
}

}  // namespace roadmap::determinantal
