#include "engine/varieties/decomposition.h"

#include <algorithm>
#include <utility>

#include "engine/polynomials/jacobian.h"
#include "engine/runtime/error.h"
#include "engine/varieties/pencils.h"

namespace roadmap {
namespace {

constexpr int kMostBaseSlices = 8;
/// Parts are left out by one reciprocal, until the product of their polynomials has this degree.
constexpr slong kDegreeOfOneGuard = 4;

/// The same zeros, by squarefree polynomials that are distinct.
Polynomials Tidied(const Polynomials& equations, const Context& context) {
  Polynomials tidy;
  for (const Polynomial& equation : equations) {
    context.Checkpoint();
    if (equation.IsZero()) continue;
    Polynomial part = equation.SquarefreePart().Primitive();
    if (std::ranges::find(tidy, part) == tidy.end()) tidy.push_back(std::move(part));
  }
  return tidy;
}

Irreducible CompleteIntersection(const Polynomials& equations, std::size_t variables,
                                 const Context& context) {
  return {equations,
          variables - equations.size(),
          {equations, DependentGradients(equations, variables, context)}};
}

/// Where the local equations have independent gradients, the others follow from them if the minors
/// of the next size are in the ideal: the module of differentials is then free.
bool IsManifoldOffMinors(const System& ideal, const std::vector<Exponents>& leading,
                         const Polynomials& local, const SolverSetting& setting) {
  Random random = DrawsFor(ideal.equations, setting);
  Polynomials others = ideal.equations;
  std::erase_if(others, [&](const Polynomial& f) { return std::ranges::count(local, f) > 0; });
  const Polynomials minors = DependentGradients(Joined(local, {GenericCombination(others, random)}),
                                                ideal.unknowns, setting.context);
  return LeadingMonomials(ideal.With(minors), setting) == leading;
}

/// Interpolates up to the first degree at which the result is as `Irreducible` promises.
Irreducible Interpolate(const System& system, const SlicedPart& part, std::size_t dimension,
                        const Random& draws, const SolverSetting& setting) {
  const std::size_t n = system.unknowns;
  Interpolation interpolation(n, part.points, draws, setting.context);
  for (System ideal{{}, n};;) {
    const Polynomials more = interpolation.Next();
    ideal = ideal.With(more);
    if (more.empty() || ideal.equations.size() + dimension < n) continue;
    const std::optional<SlicePoints> slice = RandomSlice(ideal, dimension, setting);
    if (!slice || !slice->all_simple || slice->size() != part.degree) continue;
    // As many equations as the codimension have no smaller part.
    if (ideal.equations.size() + dimension == n)
      return CompleteIntersection(ideal.equations, n, setting.context);
    const std::vector<Exponents> leading = LeadingMonomials(ideal, setting);
    if (LeadingMonomials(ideal.With(system.equations), setting) != leading) continue;
    LocalEquations local =
        ChooseLocalEquations(ideal.equations, system.equations, n, dimension, setting);
    if (LeadingMonomials({local.equations, n}, setting) == leading)
      return {local.equations, dimension, local};
    if (IsManifoldOffMinors(ideal, leading, local.equations, setting))
      return {std::move(ideal.equations), dimension, std::move(local)};
  }
}

/// `rest` is the system less the parts of higher dimension.
std::vector<Irreducible> PartsOfDimension(const System& system, const System& rest,
                                          std::size_t dimension, const SolverSetting& setting) {
  for (int draw = 0;; ++draw) {
    try {
      const SlicedParts sliced = IrreducibleParts(rest, dimension, draw, setting);
      if (sliced.parts.size() == 1 && sliced.all_simple &&
          system.equations.size() + dimension == system.unknowns &&
          rest.equations.size() == system.equations.size())
        return {CompleteIntersection(system.equations, system.unknowns, setting.context)};
      // The same draws give the same primes, at which the parts share their slices.
      const Random draws = DrawsFor(rest.equations, setting).Fork(draw);
      std::vector<Irreducible> parts;
      for (const SlicedPart& part : sliced.parts)
        parts.push_back(Interpolate(system, part, dimension, draws, setting));
      return parts;
    } catch (const UnluckyDraw&) {
      if (draw + 1 == kMostBaseSlices) throw;
    }
  }
}

System WithoutParts(System system, const std::vector<Irreducible>& parts,
                    const SolverSetting& setting) {
  Random random = DrawsFor(system.equations, setting);
  Polynomial product(1);
  for (const Irreducible& part : parts) {
    product = product * GenericCombination(part.equations, random);
    if (product.Degree() >= kDegreeOfOneGuard || &part == &parts.back())
      system = Excluding(system, std::exchange(product, Polynomial(1)));
  }
  return system;
}

}  // namespace

System Excluding(const System& system, const Polynomial& polynomial) {
  return system.With({Polynomial::Variable(system.AllVariables()) * polynomial - 1});
}

System WithoutAuxiliaries(const System& system) {
  System plain{{}, system.unknowns};
  for (const Polynomial& equation : system.equations) {
    const Indices used = equation.UsedVariables();
    if (used.empty() || used.back() < system.unknowns)
      plain.equations.push_back(equation.InVariables(IndicesBelow(system.unknowns)));
  }
  return plain;
}

bool VanishOnAll(const System& system, const Polynomials& polynomials,
                 const SolverSetting& setting) {
  Random random = DrawsFor(Joined(system.equations, polynomials), setting);
  return DimensionOf(Excluding(system, GenericCombination(polynomials, random)), setting) < 0;
}

Decomposition Decompose(const System& given, const SolverSetting& setting) {
  const std::size_t n = given.unknowns;
  const System all{Tidied(given.equations, setting.context), n};
  const System system = WithoutAuxiliaries(all);
  const bool is_plain = system.equations.size() == all.equations.size();
  Decomposition found{{}, {Unflattened({}, std::vector<std::int64_t>(n)), {}}};
  if (all.equations.empty()) found.parts = {CompleteIntersection({}, n, setting.context)};
  if (is_plain && system.equations.size() == 1 && n > 1) {
    for (const Polynomial& factor : system.equations.front().IrreducibleFactors())
      found.parts.push_back(CompleteIntersection({factor.Primitive()}, n, setting.context));
  }
  if (!found.parts.empty()) return found;
  for (System rest = all;;) {
    const int dimension = DimensionOf(rest, setting);
    if (dimension == 0) found.points = SolveGeneric(rest, setting, "the isolated points of a set");
    if (dimension <= 0) return found;
    if (!found.parts.empty() && std::cmp_greater_equal(dimension, found.parts.back().dimension))
      throw UnluckyDraw("a slice has missed a part");
    const std::vector<Irreducible> parts = PartsOfDimension(system, rest, dimension, setting);
    found.parts.insert(found.parts.end(), parts.begin(), parts.end());
    // No part has a codimension above the number of equations.
    if (is_plain && system.equations.size() + dimension == n) return found;
    rest = WithoutParts(std::move(rest), parts, setting);
  }
}

}  // namespace roadmap
