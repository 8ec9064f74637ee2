#include "engine/geometry/polar.h"

#include <algorithm>
#include <span>
#include <string>
#include <utility>

#include "engine/polynomials/fingerprint.h"
#include "engine/polynomials/jacobian.h"
#include "engine/solve/solver.h"

namespace roadmap {

namespace {

constexpr std::size_t kMaxChoices = 2000;

/// Adds each extension of `chosen` by `count` of `rest` to `choices`, and stops past `most`.
void AddSubsets(const Polynomials& chosen, std::span<const Polynomial> rest, std::size_t count,
                std::size_t most, std::vector<Polynomials>& choices) {
  if (count == 0) choices.push_back(chosen);
  for (std::size_t i = 0; count > 0 && i + count <= rest.size() && choices.size() <= most; ++i) {
    AddSubsets(Joined(chosen, {rest[i]}), rest.subspan(i + 1), count - 1, most, choices);
  }
}

}  // namespace

Variety Variety::Fiber(const Polynomials& functions) const {
  Variety fiber = *this;
  fiber.dimension_ -= functions.size();
  fiber.independent_ = Joined(independent_, functions);
  return fiber;
}

Variety Variety::Polar(const Polynomials& functions, const Context& context) const {
  const std::vector<Polynomials> choices = Choices(kMaxChoices);
  if (choices.empty()) {
    throw Error(ErrorKind::kLimit, "TOO_MANY_MINORS",
                "a polar variety needs the minors of more Jacobian matrices than the limit of " +
                    std::to_string(kMaxChoices) + "; use --strategy canny");
  }
  Variety polar = *this;
  polar.dimension_ = functions.size() - 1;
  Locus& locus = polar.polar_.emplace_back(
      Locus{Dependent(choices, functions, context), dimension_ - polar.dimension_});
  // Too few minors leave it empty or too large. Zeros keep it singular everywhere, so that the
  // second is found out.
  locus.minors.resize(std::max(locus.minors.size(), locus.codimension));
  return polar;
}

Polynomials Variety::AllMinors() const {
  Polynomials minors;
  for (const Locus& locus : polar_) minors = Joined(std::move(minors), locus.minors);
  return minors;
}

Polynomials Variety::Generators(Random& random) const {
  random = Fingerprint(random, independent_, AllMinors()).KeyedSeed();
  return Combined([&] { return random.Generic(); });
}

Matrix<Polynomial> Variety::Gradients(const Polynomials& functions) const {
  const std::vector<Polynomials> choices = Choices(1);
  return choices.empty() ? Matrix<Polynomial>()
                         : Jacobian(Joined(choices.front(), functions), variables_);
}

Polynomials Variety::Critical(const Polynomial& function, Random& random,
                              const Context& context) const {
  // In dimension d, any d + 1 generic choices have the same common zeros as all of them.
  std::vector<Polynomials> choices = Choices(dimension_ + 2);
  if (choices.empty()) {
    while (choices.size() < dimension_ + 2)
      choices.push_back(Combined([&] { return random.NonZero(1000); }));
  }
  return Dependent(choices, {function}, context);
}

Polynomials Variety::Singular(Random& random, const Context& context) const {
  return Dependent({Generators(random)}, {}, context);
}

std::vector<Polynomials> Variety::Choices(std::size_t most) const {
  std::vector<Polynomials> choices = {independent_};
  for (const Locus& locus : polar_) {
    std::vector<Polynomials> longer;
    for (const Polynomials& chosen : choices)
      AddSubsets(chosen, locus.minors, locus.codimension, most, longer);
    if (longer.size() > most) return {};
    choices = std::move(longer);
  }
  return choices;
}

Polynomials Variety::Combined(const std::function<std::int64_t()>& weight) const {
  Polynomials rows = independent_;
  for (const auto& [minors, codimension] : polar_) {
    for (std::size_t i = 0; i < codimension; ++i) {
      Polynomial& row = rows.emplace_back(minors[i]);
      for (std::size_t j = codimension; j < minors.size(); ++j) row = row + minors[j] * weight();
    }
  }
  return rows;
}

Polynomials Variety::Dependent(const std::vector<Polynomials>& choices,
                               const Polynomials& functions, const Context& context) const {
  Polynomials minors;
  for (const Polynomials& rows : choices) {
    for (Polynomial& minor : DependentGradients(Joined(rows, functions), variables_, context)) {
      if (std::ranges::count(minors, minor) == 0) minors.push_back(std::move(minor));
    }
  }
  return minors;
}

std::optional<std::vector<AlgebraicPointPtr>> CriticalPoints(const AlgebraicSet& set,
                                                             const Polynomials& fixed,
                                                             const Polynomial& function,
                                                             const SolverSetting& setting) {
  const Polynomials functions = Joined(Joined(set.equations(), fixed), {function});
  const Polynomials minors = DependentGradients(functions, set.variables(), setting.context);
  const System system =
      WhereDependent(set.Meet(fixed), Jacobian(functions, set.variables()), minors, setting.random);
  std::optional<RealSolutions> solutions = FindReal(system, setting);
  if (!solutions) return std::nullopt;
  return std::move(solutions->real);
}

}  // namespace roadmap
