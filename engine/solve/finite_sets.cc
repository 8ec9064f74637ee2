#include "engine/solve/finite_sets.h"

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <utility>

#include "engine/arithmetic/residue_ring.h"
#include "engine/polynomials/fingerprint.h"
#include "engine/solve/finite_solver.h"
#include "engine/solve/modular_points.h"

namespace roadmap {
namespace {

/// Gives nothing at a bad prime.
using UnionSource = std::function<std::optional<ModularUnion>(std::uint32_t prime)>;

template <class... Data>
PrimeSource PrimesOf(const SolverSetting& setting, const Data&... data) {
  return {Fingerprint(setting.random, data...).Draws(), setting.forced_primes};
}

std::optional<ModularUnion> Alone(std::optional<ModularPoints> points) {
  if (!points) return std::nullopt;
  return ModularUnion{std::move(*points)};
}

/// Those of the points whose first coordinates are a point of `set`.
ModularPoints LyingOver(ModularPoints points, const ModularParametrization& set,
                        const std::vector<std::int64_t>& form) {
  const auto at_form = [&](const ModularPolynomial& polynomial) {
    return polynomial.Apply(nmod_poly_compose_mod_horner, points.Form(form).get(), points.q.get());
  };
  if (points.q.Degree() == 0) return points;
  points = points.WhereZero(at_form(set.q));
  const ModularPolynomial derivative = set.q.Apply(nmod_poly_derivative);
  for (std::size_t i = 0; i < set.v.size() && points.q.Degree() > 0; ++i) {
    points = points.WhereZero(ResidueRing(points.q).Multiply(points.x[i], at_form(derivative)) -
                              at_form(set.v[i]));
  }
  return points;
}

Parametrization Rebuild(const UnionSource& source, std::size_t coordinates, PrimeSource primes,
                        const SolverSetting& setting) {
  Random random = setting.random;
  for (int attempt = 0;; ++attempt) {
    Ensure(attempt < kMaxFormAttempts, "a random linear form separates finitely many points");
    std::vector<std::int64_t> form = DrawForm(coordinates, attempt, random);
    const std::array pair = {source(primes.NextWitness()), source(primes.NextWitness())};
    if (!pair[0] || !pair[1]) continue;
    const ModularParametrization witness = ByForm(*pair[0], form, setting.context);
    const bool is_separated = std::ranges::all_of(*pair[0], [&](const ModularPoints& part) {
      return LyingOver(part, witness, form).q.Degree() == part.q.Degree();
    });
    if (!is_separated || ByForm(*pair[1], form, setting.context).q.Degree() != witness.q.Degree())
      continue;
    if (witness.q.Degree() == 0) return Unflattened({}, std::move(form));
    const ImageFunction image = [&](std::uint32_t prime) -> std::optional<std::vector<Residue>> {
      const std::optional<ModularUnion> parts = source(prime);
      if (!parts) return std::nullopt;
      const ModularParametrization found = ByForm(*parts, form, setting.context);
      if (found.q.Degree() != witness.q.Degree()) return std::nullopt;
      return Flattened(found);
    };
    return Unflattened(LiftToRationals(image, {pair[0]->front().prime(), Flattened(witness)},
                                       primes, setting.context),
                       form);
  }
}

Parametrization ImageOfPart(const Parametrization& set, const IntegerPolynomial& divisor,
                            const Polynomials& functions, const SolverSetting& setting) {
  const UnionSource source = [&](std::uint32_t prime) {
    const std::optional<ModularPoints> points = ModularPoints::Of(set, divisor, prime);
    return Alone(points ? points->Mapped(functions, setting.context) : std::nullopt);
  };
  return Rebuild(source, functions.size(), PrimesFor(set, functions, setting), setting);
}

bool VanishOnPart(const Parametrization& set, const IntegerPolynomial& divisor,
                  const Polynomials& polynomials, const SolverSetting& setting) {
  PrimeSource primes = PrimesFor(set, polynomials, setting);
  for (int confirmed = 0; confirmed < 2;) {
    setting.context.Checkpoint();
    std::optional<ModularPoints> values = ModularPoints::Of(set, divisor, primes.NextWitness());
    if (values) values = values->Mapped(polynomials, setting.context);
    if (!values) continue;
    if (std::ranges::any_of(values->x, [](const ModularPolynomial& y) { return y.Degree() >= 0; }))
      return false;
    ++confirmed;
  }
  return true;
}

}  // namespace

PrimeSource PrimesFor(const Parametrization& set, const Polynomials& polynomials,
                      const SolverSetting& setting) {
  return PrimesOf(setting, set.q, set.v, polynomials);
}

Parametrization Image(const Parametrization& set, const Polynomials& functions,
                      const SolverSetting& setting) {
  return ImageOfPart(set, set.q, functions, setting);
}

Parametrization Image(const ParametrizedPoint& point, const Polynomials& functions,
                      const SolverSetting& setting) {
  return ImageOfPart(point.set(), point.Minimal(), functions, setting);
}

Parametrization Projection(const Parametrization& set, std::size_t count,
                           const SolverSetting& setting) {
  Polynomials coordinates;
  for (std::size_t i = 0; i < count; ++i) coordinates.push_back(Polynomial::Variable(i));
  return Image(set, coordinates, setting);
}

Parametrization ChangeVariables(const Parametrization& set, const Matrix<Rational>& matrix,
                                const SolverSetting& setting) {
  Polynomials rows(matrix.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < matrix[i].size(); ++j)
      rows[i] = rows[i] + Polynomial::Variable(j) * matrix[i][j];
  }
  return Image(set, rows, setting);
}

Parametrization Union(const Parametrization& a, const Parametrization& b,
                      const SolverSetting& setting) {
  const UnionSource source = [&](std::uint32_t prime) -> std::optional<ModularUnion> {
    std::optional<ModularPoints> first = ModularPoints::Of(a, a.q, prime);
    std::optional<ModularPoints> second = ModularPoints::Of(b, b.q, prime);
    if (!first || !second) return std::nullopt;
    return ModularUnion{std::move(*first), std::move(*second)};
  };
  return Rebuild(source, a.v.size(), PrimesOf(setting, a.q, a.v, b.q, b.v), setting);
}

Parametrization Lift(const Parametrization& set, const Parametrization& base,
                     const SolverSetting& setting) {
  const UnionSource source = [&](std::uint32_t prime) -> std::optional<ModularUnion> {
    std::optional<ModularPoints> points = ModularPoints::Of(set, set.q, prime);
    if (!points || !ModularPoints::Of(base, base.q, prime)) return std::nullopt;
    ModularParametrization below{Reduced(base.q, prime), {}};
    for (const IntegerPolynomial& v : base.v) below.v.push_back(Reduced(v, prime));
    return Alone(LyingOver(std::move(*points), below, base.form));
  };
  return Rebuild(source, set.v.size(), PrimesOf(setting, set.q, set.v, base.q, base.v, base.form),
                 setting);
}

bool AllVanishAt(const ParametrizedPoint& point, const Polynomials& polynomials,
                 const SolverSetting& setting) {
  return VanishOnPart(point.set(), point.Minimal(), polynomials, setting);
}

bool AllVanishOn(const Parametrization& set, const Polynomials& polynomials,
                 const SolverSetting& setting) {
  return VanishOnPart(set, set.q, polynomials, setting);
}

}  // namespace roadmap
