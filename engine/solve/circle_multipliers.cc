#include "engine/solve/circle_multipliers.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "engine/arithmetic/matrix.h"

namespace roadmap {
namespace {

/// The variable of which `factor` is a multiple, if it is one.
std::optional<std::size_t> SoleVariable(const Polynomial& factor) {
  if (factor.TermCount() != 1 || factor.Degree() != 1) return std::nullopt;
  return factor.UsedVariables().front();
}

bool IsNonzeroWhereBothVanish(const Polynomial& f, std::size_t c, std::size_t s,
                              std::size_t variables) {
  std::vector<Term> rest = f.PrimitiveTerms(variables);
  std::erase_if(rest, [&](const Term& term) { return term.exponents[c] + term.exponents[s] > 0; });
  return rest.size() == 1 && std::ranges::max(rest.front().exponents) == 0;
}

/// The equation without the multiplier that can replace the two in `pair`.
std::optional<Polynomial> Eliminant(const Polynomials& equations, const Matrix<std::size_t>& users,
                                    std::size_t multiplier) {
  const Indices& pair = users[multiplier];
  const Polynomial first = equations[pair[0]].Derivative(multiplier);
  const Polynomial second = equations[pair[1]].Derivative(multiplier);
  const std::optional<std::size_t> c = SoleVariable(first);
  const std::optional<std::size_t> s = SoleVariable(second);
  if (!c || !s || *c == multiplier || *s == multiplier) return std::nullopt;
  const bool has_circle = std::ranges::any_of(users[*c], [&](std::size_t i) {
    return i != pair[0] && i != pair[1] &&
           IsNonzeroWhereBothVanish(equations[i], *c, *s, users.size());
  });
  if (!has_circle) return std::nullopt;
  return equations[pair[0]] * second - equations[pair[1]] * first;
}

/// For each variable, the equations that have it.
Matrix<std::size_t> UsersOf(const Polynomials& equations, std::size_t variables) {
  Matrix<std::size_t> users(variables);
  for (std::size_t i = 0; i < equations.size(); ++i) {
    for (const std::size_t variable : equations[i].UsedVariables()) users[variable].push_back(i);
  }
  return users;
}

}  // namespace

System WithoutCircleMultipliers(const System& system) {
  const std::size_t variables = system.AllVariables();
  System smaller{system.equations, system.unknowns};
  Polynomials& equations = smaller.equations;
  Matrix<std::size_t> users = UsersOf(equations, variables);
  Indices kept;
  for (std::size_t variable = 0; variable < variables; ++variable) {
    std::optional<Polynomial> eliminant =
        users[variable].size() == 2 ? Eliminant(equations, users, variable) : std::nullopt;
    if (!eliminant) {
      kept.push_back(variable);
      continue;
    }
    equations[users[variable][0]] = std::move(*eliminant);
    equations.erase(equations.begin() + static_cast<std::ptrdiff_t>(users[variable][1]));
    users = UsersOf(equations, variables);
    if (variable < system.unknowns) --smaller.unknowns;
  }
  if (kept.size() == variables) return smaller;
  for (Polynomial& equation : equations) equation = equation.InVariables(kept);
  return smaller;
}

}  // namespace roadmap
