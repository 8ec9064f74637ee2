#include "engine/varieties/slices.h"

#include <algorithm>
#include <utility>

#include "engine/polynomials/fingerprint.h"
#include "engine/runtime/error.h"
#include "engine/solve/finite_solver.h"

namespace roadmap {

Residue ResidueOf(const Integer& number, std::uint32_t prime) {
  return static_cast<Residue>(fmpz_fdiv_ui(number.get(), prime));
}

Random DrawsFor(const Polynomials& polynomials, const SolverSetting& setting) {
  return Fingerprint(setting.random, polynomials).Draws();
}

ResidueSystem ResidueSystem::Of(const System& system, std::uint32_t prime) {
  ResidueSystem reduced{prime, system.unknowns, system.AllVariables()};
  for (const Polynomial& equation : system.equations) reduced.Require(equation);
  return reduced;
}

void ResidueSystem::Require(const Polynomial& polynomial) {
  if (polynomial.IsZero()) return;
  ModularTerms& terms = equations.emplace_back();
  for (Term& term : polynomial.PrimitiveTerms(variables))
    terms[std::move(term.exponents)] = ResidueOf(term.coefficient, prime);
}

void ResidueSystem::Exclude(const Polynomial& polynomial) {
  Require(Polynomial::Variable(variables++) * polynomial.Primitive() - 1);
}

Slicer::Slicer(const ResidueSystem& system, const Matrix<std::int64_t>& forms,
               const std::vector<std::int64_t>& parameter, Random random, const Context& context)
    : field_(system.prime), unknowns_(system.unknowns), random_(random), context_(context) {
  // The ring orders the auxiliary variables first, then the unknowns, then T.
  shape_.variables = system.variables + 1;
  const auto add_term = [&](Exponents exponents, Residue coefficient) {
    exponents.resize(shape_.variables);
    std::ranges::rotate(std::span(exponents).first(system.variables),
                        std::span(exponents).subspan(unknowns_).begin());
    shape_.polynomials.back().push_back(std::move(exponents));
    coefficients_.push_back(coefficient);
  };
  const auto power = [](std::size_t variable) {
    Exponents exponents(variable + 1);
    exponents.back() = 1;
    return exponents;
  };
  const auto start_form = [&](const std::vector<std::int64_t>& form) {
    shape_.polynomials.emplace_back();
    for (std::size_t i = 0; i < form.size(); ++i) {
      if (form[i] != 0) add_term(power(i), ResidueOf(form[i], system.prime));
    }
  };
  start_form(parameter);
  add_term(power(system.variables), field_.Negate(1));
  for (const std::vector<std::int64_t>& form : forms) {
    start_form(form);
    value_places_.push_back(coefficients_.size());
    add_term({}, 0);
  }
  for (const ModularTerms& equation : system.equations) {
    shape_.polynomials.emplace_back();
    for (const auto& [exponents, coefficient] : equation) add_term(exponents, coefficient);
  }
}

Slicer Slicer::Generic(const ResidueSystem& system, std::size_t dimension, Random random,
                       const Context& context) {
  Matrix<std::int64_t> forms(dimension);
  for (std::vector<std::int64_t>& form : forms) form = GenericForm(system.unknowns, random);
  const std::vector<std::int64_t> parameter = GenericForm(system.unknowns, random);
  return {system, forms, parameter, random, context};
}

std::optional<SlicePoints> Slicer::Finished(ModularParametrization found, bool all_simple) const {
  std::optional<ModularPoints> points =
      ModularPoints::OfQuotients(found.q, found.v, found.q.Apply(nmod_poly_derivative));
  if (!points) return std::nullopt;
  return SlicePoints{std::move(found), std::move(*points), all_simple};
}

std::optional<SlicePoints> Slicer::At(std::span<const Residue> values) {
  context_.Checkpoint();
  for (std::size_t j = 0; j < value_places_.size(); ++j)
    coefficients_[value_places_[j]] = field_.Negate(values[j]);
  const Random functional = random_.Fork(random_.Next());
  if (change_) {
    const std::optional<Residues> pool = trace_.Replay(coefficients_, field_, context_);
    auto found = pool ? change_->Replay(*pool, field_, functional, context_) : std::nullopt;
    if (found) return Finished(std::move(*found), change_->all_simple());
  }
  GroebnerBasis basis(shape_, coefficients_, field_, GroebnerBasis::Tracing::kOn, context_);
  Conversion conversion = Convert(basis, unknowns_, field_, functional, context_);
  if (conversion.dimension < 0) {
    const ModularPolynomial one(field_.prime(), Residues{1});
    return Finished({one, std::vector(unknowns_, ModularPolynomial(field_.prime()))}, true);
  }
  if (!conversion.change) return std::nullopt;
  trace_ = basis.TakeTrace();
  change_ = std::move(conversion.change);
  return Finished(std::move(*conversion.points), change_->all_simple());
}

std::optional<SlicePoints> Slicer::AtRandom() {
  std::vector<Residue> values(value_places_.size());
  for (Residue& value : values) value = static_cast<Residue>(random_.Below(field_.prime()));
  return At(values);
}

std::optional<SlicePoints> RandomSlice(const System& system, std::size_t dimension,
                                       const SolverSetting& setting) {
  const Random random = DrawsFor(system.equations, setting);
  const std::uint32_t prime = PrimeSource(random, {}).NextWitness();
  return Slicer::Generic(ResidueSystem::Of(system, prime), dimension, random.Fork(prime),
                         setting.context)
      .AtRandom();
}

}  // namespace roadmap
