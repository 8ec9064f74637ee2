#include "engine/varieties/local_equations.h"

#include <algorithm>
#include <utility>

#include "engine/arithmetic/residue_ring.h"
#include "engine/polynomials/jacobian.h"
#include "engine/runtime/error.h"

namespace roadmap {
namespace {

/// Orders of the generators that are tried after the plain one.
constexpr int kShuffles = 4;
/// With more, the minors of a second choice cost more than a better wall saves.
constexpr std::size_t kMostEquationsToCompare = 7;

/// A random point of the variety, in a finite field.
ModularPoints OnePoint(const System& system, std::size_t dimension, const SolverSetting& setting) {
  const std::optional<SlicePoints> slice = RandomSlice(system, dimension, setting);
  if (!slice || slice->size() == 0) throw UnluckyDraw("a random slice is not finite");
  const std::vector<ModularFactor> factors = FactorsOf(slice->points.q);
  return slice->points.WhereZero(std::ranges::min(factors, {}, [](const ModularFactor& factor) {
                                   return factor.irreducible.Degree();
                                 }).irreducible);
}

/// The first candidates whose gradients at the point are independent, up to `count` of them.
Polynomials FirstIndependent(const Polynomials& candidates, std::size_t count,
                             const ModularPoints& point, const Context& context) {
  const ResidueRing field(point.q);
  Polynomials chosen;
  std::vector<std::pair<std::size_t, std::vector<ModularPolynomial>>> rows;
  for (const Polynomial& candidate : candidates) {
    if (chosen.size() == count) break;
    std::vector<ModularPolynomial> row =
        point.Mapped(Jacobian({candidate.Primitive()}, point.x.size()).front(), context).value().x;
    for (const auto& [pivot, earlier] : rows) {
      const ModularPolynomial factor = row[pivot];
      for (std::size_t j = 0; j < row.size(); ++j)
        row[j] = field.Multiply(row[j], earlier[pivot]) - field.Multiply(earlier[j], factor);
    }
    const auto pivot = std::ranges::find_if(row, [](const auto& x) { return x.Degree() >= 0; });
    if (pivot == row.end()) continue;
    const std::size_t column = pivot - row.begin();
    rows.emplace_back(column, std::move(row));
    chosen.push_back(candidate);
  }
  return chosen;
}

/// Of the variety's points at which the minors vanish: their dimension, then their degree.
std::pair<int, std::size_t> SizeOfFailure(const System& variety, const Polynomials& minors,
                                          const SolverSetting& setting) {
  const System failure = variety.With(minors);
  const int dimension = DimensionOf(failure, setting);
  if (dimension < 0) return {dimension, 0};
  const std::optional<SlicePoints> slice = RandomSlice(failure, dimension, setting);
  return {dimension, slice ? slice->size() : SIZE_MAX};
}

Polynomials SimplestFirst(Polynomials polynomials) {
  std::ranges::stable_sort(
      polynomials, {}, [](const Polynomial& f) { return std::pair(f.Degree(), f.TermCount()); });
  return polynomials;
}

}  // namespace

LocalEquations ChooseLocalEquations(const Polynomials& generators, const Polynomials& preferred,
                                    std::size_t variables, std::size_t dimension,
                                    const SolverSetting& setting) {
  const std::size_t codimension = variables - dimension;
  if (generators.size() == codimension)
    return {generators, DependentGradients(generators, variables, setting.context)};
  const System variety{generators, variables};
  const ModularPoints point = OnePoint(variety, dimension, setting);
  const std::vector<Exponents> leading = LeadingMonomials(variety, setting);
  const slong degree = SimplestFirst(generators).back().Degree();
  Polynomials low = preferred;
  std::erase_if(low, [&](const Polynomial& f) { return f.Degree() > degree; });

  Random random = setting.random;
  Matrix<Polynomial> tried;
  LocalEquations best;
  std::optional<std::pair<int, std::size_t>> least;
  for (int attempt = -2; attempt < kShuffles; ++attempt) {
    Polynomials order = attempt == -2 ? Joined(low, generators) : SimplestFirst(generators);
    for (std::size_t i = 1; attempt >= 0 && i < order.size(); ++i)
      std::swap(order[i], order[random.Below(i + 1)]);
    std::ranges::stable_sort(order, {}, &Polynomial::Degree);
    Polynomials chosen = FirstIndependent(order, codimension, point, setting.context);
    if (chosen.size() < codimension) throw UnluckyDraw("a random point is singular");
    const auto is_same = [&](const Polynomials& other) {
      return std::ranges::is_permutation(other, chosen);
    };
    if (std::ranges::any_of(tried, is_same)) continue;
    tried.push_back(chosen);
    Polynomials minors = DependentGradients(chosen, variables, setting.context);
    if (LeadingMonomials({chosen, variables}, setting) == leading)
      return {std::move(chosen), std::move(minors)};
    const std::pair size = SizeOfFailure(variety, minors, setting);
    if (!least || size < *least) {
      least = size;
      best = {std::move(chosen), std::move(minors)};
    }
    // Other zeros of the chosen equations would meet the variety in codimension one.
    if (least->first + 1 < static_cast<int>(dimension) || codimension > kMostEquationsToCompare)
      break;
  }
  return best;
}

}  // namespace roadmap
