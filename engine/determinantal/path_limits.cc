#include "engine/determinantal/path_limits.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "engine/arithmetic/random_residues.h"
#include "engine/determinantal/series_parametrization.h"
#include "engine/groebner/linear_recurrence.h"
#include "engine/runtime/error.h"

namespace roadmap::determinantal {
namespace {

/// Says that the matrix has a left kernel vector μ in a random chart. At a simple zero the kernel
/// is a line, so these equations have the same paths as the minors.
SquareHomotopy WithMultipliers(Deformation deformation, const PrimeField& field, Random& random) {
  const Determinantal<Node>& start = deformation.start;
  const Determinantal<Node>& target = deformation.target;
  SquareHomotopy homotopy{std::move(deformation.circuit)};
  SeriesCircuit& circuit = homotopy.circuit;
  for (const AffineForm& cut : deformation.cuts) {
    homotopy.equations.push_back(circuit.ProductOf({cut}));
  }
  for (std::size_t i = 0; i < start.side.size(); ++i) {
    homotopy.equations.push_back(circuit.Blend(start.side[i], target.side[i]));
  }
  const Node minus_one = circuit.Linear(0, {field.Negate(1)});
  std::vector<Residue> chart = {1};
  for (std::size_t i = 0; i < start.matrix.size(); ++i) {
    homotopy.multipliers.push_back(circuit.Input());
    chart.push_back(random.Below(field.prime()));
  }
  homotopy.equations.push_back(circuit.Linear(minus_one, std::move(chart)));
  for (std::size_t j = 0; j < start.matrix.front().size(); ++j) {
    std::vector<std::pair<Node, Node>> products;
    for (std::size_t i = 0; i < start.matrix.size(); ++i) {
      products.emplace_back(homotopy.multipliers[i],
                            circuit.Blend(start.matrix[i][j], target.matrix[i][j]));
    }
    homotopy.equations.push_back(circuit.SumOfProducts(std::move(products)));
  }
  return homotopy;
}

/// The denominator of a fraction whose two parts have at most this degree, from the first
/// 2·degree terms of its logarithmic derivative.
ModularPolynomial DenominatorFrom(const Series& logarithmic_derivative, std::size_t degree,
                                  const PrimeField& field, const Context& context) {
  const std::size_t length = 2 * degree + 1;
  const Series fraction = CoefficientsOf(ModularPolynomial(field.prime(), logarithmic_derivative)
                                             .Apply(nmod_poly_integral)
                                             .Apply(nmod_poly_exp_series, length),
                                         length);
  const ModularPolynomial reversed =
      FindRecurrence(std::span(fraction).subspan(1, 2 * degree), field, context).minimal;
  return reversed.Apply(nmod_poly_reverse, reversed.Degree() + 1);
}

/// ℓ·w, ℓ·v_1, ..., ℓ·v_n for the union of the parts, at Y = y and T = 1.
std::vector<Residue> ValuesAtTarget(const std::vector<std::optional<SeriesParametrization>>& parts,
                                    const ModularPolynomial& denominator, std::size_t degree,
                                    Residue y, const PrimeField& field) {
  const std::size_t length = degree + 2;
  std::vector<Series> whole = {CoefficientsOf(denominator, length)};
  for (const std::optional<SeriesParametrization>& part : parts) {
    const std::vector<Series> factor = part->At(y, field);
    std::vector<Series> product(factor.size(), Series(Padded(length)));
    for (std::size_t i = 0; i < product.size(); ++i) {
      AddSeriesProduct(product[i].data(), whole[0].data(), factor[i].data(), length, field);
      if (i == 0 || i >= whole.size()) continue;
      AddSeriesProduct(product[i].data(), whole[i].data(), factor[0].data(), length, field);
    }
    whole = std::move(product);
  }
  std::vector<Residue> values;
  for (const Series& polynomial : whole) {
    if (polynomial[degree + 1] != 0) throw UnluckyDraw("a linear form hides a pole of the paths");
    Residue& sum = values.emplace_back();
    for (std::size_t k = 0; k <= degree; ++k) sum = field.Add(sum, polynomial[k]);
  }
  return values;
}

/// The points of ℓ·w, ℓ·v_1, ..., ℓ·v_n at T = 1, which are given at Y = 0, 1, ...
Candidates FromValues(const Matrix<Residue>& values, const PrimeField& field) {
  std::vector<ModularPolynomial> v;
  for (const std::vector<Residue>& column : Transposed(values)) {
    v.push_back(Interpolated(column.data(), column.size(), field));
  }
  const ModularPolynomial w = v.front();
  v.erase(v.begin());
  if (w.Degree() < 0) throw UnluckyDraw("a denominator is not the least");
  if (w.Degree() == 0) return {{}, w};
  // Where m paths meet, each v_i vanishes to the order m - 1, as w' does.
  const ModularPolynomial derivative = w.Apply(nmod_poly_derivative);
  const ModularPolynomial repeated = w.Apply(nmod_poly_gcd, derivative.get());
  const auto cancel = [&](const ModularPolynomial& f) {
    return f.Apply(nmod_poly_div, repeated.get());
  };
  std::ranges::transform(v, v.begin(), cancel);
  return {{BlockOfQuotients(cancel(w), v, cancel(derivative))}, w};
}

}  // namespace

Candidates PathLimits(Deformation deformation, const DegreeProfile& profile,
                      const PointBlocks& starts, const PrimeField& field, Random random,
                      Context& context) {
  const Bidegree bidegree = BidegreeOf(profile);
  const std::size_t paths = CountOf(starts);
  Ensure(bidegree.paths == static_cast<slong>(paths), "a start system reaches its degree bound");
  const std::size_t degree = fmpz_get_ui(fmpq_numref(bidegree.in_parameter.get()));
  const SquareHomotopy homotopy = WithMultipliers(std::move(deformation), field, random);
  const Residues form = RandomResidues(homotopy.circuit.variables(), field, random);
  const auto probe = static_cast<Residue>(random.Below(field.prime()));

  const std::vector<BlockGroup> groups = GroupsForBundles(starts);
  std::vector<std::optional<SeriesParametrization>> parts(groups.size());
  std::vector<Series> derivatives(groups.size());
  context.ParallelFor(groups.size(), [&](std::size_t i) {
    Random own = random.Fork(i);
    const Bundle bundle(groups[i], field, context);
    const std::vector<BundleSeries> x = LiftPaths(homotopy, bundle, 2 * degree + 1, own, context);
    derivatives[i] = LogarithmicDerivative(FormOnPaths(x, form, field), probe, bundle, context);
    parts[i].emplace(x, form, degree + 2, bundle, context);
  });

  // At a random Y, w has the whole of ℓ as its denominator.
  Series derivative(Padded(2 * degree));
  for (const Series& part : derivatives) {
    field.AddMultiple(derivative.data(), derivative.size(), part.data(), 1);
  }
  const ModularPolynomial denominator = DenominatorFrom(derivative, degree, field, context);
  Matrix<Residue> values(paths + 1);
  context.ParallelFor(values.size(), [&](std::size_t y) {
    values[y] = ValuesAtTarget(parts, denominator, degree, y, field);
  });
  return FromValues(values, field);
}

}  // namespace roadmap::determinantal
