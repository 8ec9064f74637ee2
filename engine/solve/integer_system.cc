#include "engine/solve/integer_system.h"

#include <algorithm>
#include <utility>

#include "engine/polynomials/fingerprint.h"

namespace roadmap {

std::size_t System::AllVariables() const {
  std::size_t count = unknowns;
  for (const Polynomial& equation : equations) count = std::max(count, equation.variables());
  return count;
}

bool System::IsSquare() const {
  return equations.size() == AllVariables() &&
         std::ranges::all_of(equations, [](const Polynomial& f) { return f.Degree() >= 1; });
}

System System::WhereNonzero(std::shared_ptr<const Guard> nonzero) const {
  const std::size_t t = std::max(AllVariables(), nonzero->value.variables());
  System guarded = With({Polynomial::Variable(t) * nonzero->value - 1});
  guarded.guard = std::move(nonzero);
  guarded.guard_variable = t;
  return guarded;
}

IntegerSystem::IntegerSystem(const System& system, std::span<const std::int64_t> form) {
  const std::size_t count = system.AllVariables();
  shape_.variables = count + (form.empty() ? 0 : 1);
  const auto add = [&](const Polynomial& equation) {
    if (equation.IsZero()) return;
    std::vector<Exponents>& monomials = shape_.polynomials.emplace_back();
    for (Term& term : equation.PrimitiveTerms(shape_.variables)) {
      std::ranges::rotate(std::span(term.exponents).first(count),
                          std::span(term.exponents).subspan(system.unknowns).begin());
      monomials.push_back(std::move(term.exponents));
      coefficients_.push_back(std::move(term.coefficient));
    }
  };
  if (!form.empty()) add(Polynomial::Linear(form) - Polynomial::Variable(count));
  for (const Polynomial& equation : system.equations) add(equation);
}

std::vector<Residue> IntegerSystem::Reduce(std::uint32_t prime) const {
  std::vector<Residue> residues;
  residues.reserve(coefficients_.size());
  for (const Integer& coefficient : coefficients_) {
    residues.push_back(static_cast<Residue>(fmpz_fdiv_ui(coefficient.get(), prime)));
  }
  return residues;
}

Random IntegerSystem::Draws(const Random& seed) const {
  return Fingerprint(seed, shape_.polynomials, coefficients_).Draws();
}

}  // namespace roadmap
