#include "engine/points/conic_radius.h"

#include <algorithm>
#include <optional>

#include "engine/geometry/real_locus.h"
#include "engine/geometry/redraw.h"
#include "engine/points/irrational_point.h"
#include "engine/polynomials/jacobian.h"
#include "engine/solve/finite_sets.h"

namespace roadmap {
namespace {

Box Around(const RefinablePoint& point, const Float& radius) {
  Box box = point.Enclosure(WorkingPrecision::Bits());
  for (Ball& ball : box) arb_add_error_arf(ball.get(), radius.get());
  return box;
}

/// At an ordinary double point of one equation f, nothing need be solved. With u = x - s, both ∇f =
/// H′u and 2f = u·H″u for matrices within δ of the Hessian H. At a zero where ∇f = μu, this gives
/// |μ| ≤ 2δ, but |μ| ≥ 1/|H⁻¹| - δ. So there is none if 3δ·|H⁻¹| < 1.
std::optional<Float> RadiusAtANode(const Region& region, const Placement& placement, Float radius,
                                   const SolverSetting& setting) {
  if (region.equations().size() != 1 || !placement.walls.empty()) return std::nullopt;
  const std::size_t n = region.variables();
  const Polynomials gradient = Jacobian(region.equations(), n).front();
  const Matrix<Polynomial> hessian = Jacobian(gradient, n);
  for (int shrink = 8; shrink <= 512; shrink *= 2) {
    radius = Shifted(radius, -shrink);
    const WorkingPrecision precision(2 * kInitialBits - 2 * radius.Exponent());
    Matrix<Ball> middle(n);
    Matrix<Ball> units(n, Box(n));
    Ball spread;
    const Matrix<Ball> range = Evaluate(hessian, Around(*placement.point, radius));
    for (std::size_t i = 0; i < n; ++i) {
      units[i][i] = Ball(Float(1.0));
      for (const Ball& entry : range[i]) {
        middle[i].emplace_back(entry.Middle());
        spread = spread + Ball(entry.Radius());
      }
    }
    const std::optional<Matrix<Ball>> inverse = Solved(middle, units);
    if (!inverse) return std::nullopt;
    // The sum of a matrix's absolute entries bounds its norm.
    Ball size;
    for (const Box& row : *inverse) {
      for (const Ball& entry : row) size = size + Abs(entry);
    }
    if (!((spread * size).Upper() < 0.25)) continue;
    return AllVanishAt(placement, gradient, setting) ? std::optional(radius) : std::nullopt;
  }
  return std::nullopt;
}

AlgebraicPointPtr Parametrized(const Placement& placement, const SolverSetting& setting) {
  if (auto exact = std::dynamic_pointer_cast<const ParametrizedPoint>(placement.point))
    return exact;
  const NamedPoint given = placement.unmoved.value_or(NamedPoint{"", {}, false, 0});
  const auto in_field = given.irrational ? given.irrational->InField(setting.context) : nullptr;
  if (!in_field) throw PointNotResolved(given);
  return in_field->Parametrized(setting);
}

/// Q, with eigenvalues between 1 and 3. An irrational centre and its conjugates are polynomials in
/// one more variable, whose equation is added to `base`.
Polynomial DrawGauge(const ParametrizedPoint& centre, System& base, Random random) {
  const std::size_t n = base.unknowns;
  const RationalPolynomial minimal(centre.Minimal());
  const RationalPolynomial scale =
      (RationalPolynomial(centre.set().q.Derivative()) % minimal).InverseModulo(minimal);
  if (minimal.Degree() > 1)
    base.equations.push_back(Polynomial::InVariable(minimal, base.unknowns++));
  Polynomials offsets;
  Polynomial gauge;
  for (std::size_t i = 0; i < n; ++i) {
    const RationalPolynomial coordinate = RationalPolynomial(centre.set().v[i]) * scale % minimal;
    offsets.push_back(Polynomial::Variable(i) - (minimal.Degree() > 1
                                                     ? Polynomial::InVariable(coordinate, n)
                                                     : Polynomial(coordinate.Coefficient(0))));
    gauge = gauge + offsets[i] * offsets[i] * Rational(2);
    for (std::size_t j = 0; j <= i; ++j)
      gauge = gauge +
              offsets[i] * offsets[j] * Rational(random.NonZero(16), 16 * static_cast<slong>(n));
  }
  return gauge;
}

/// A positive lower bound on a value that is not zero.
Float SizeBelow(const std::function<Ball(slong bits)>& value) {
  for (slong bits = kInitialBits;; bits = Doubled(bits)) {
    const WorkingPrecision precision(bits + 32);
    if (const Ball ball = value(bits); !ball.MayBeZero()) return ball.AbsLower();
  }
}

/// A lower bound on √Q at the stratum's critical points other than the centre, or `radius`.
Float RadiusOn(const System& stratum, const ParametrizedPoint& centre, Float radius,
               const Random& random, const SolverSetting& setting) {
  const std::size_t n = stratum.unknowns;
  if (const std::optional<Solutions> finite = Solve(stratum, setting)) {
    const std::size_t own = Identify(centre, finite->real, n);
    for (const AlgebraicPointPtr& point : finite->real) {
      if (point == finite->real[own]) continue;
      radius = std::min(radius, SizeBelow([&](slong bits) {
                          return Distance(point->Enclosure(bits), centre.Enclosure(bits), n);
                        }));
    }
    return radius;
  }
  System system = stratum;
  const Polynomial gauge = DrawGauge(centre, system, random);
  for (const AlgebraicPointPtr& point : LocalExtrema(system, gauge, setting)) {
    if (AllVanishAt(AsParametrized(*point), {gauge}, setting)) continue;
    radius = std::min(radius,
                      Sqrt(SizeBelow([&](slong bits) { return gauge(point->Enclosure(bits)); })));
  }
  return radius;
}

/// The same on the strata that have more of the placement's walls, from `next` on.
Float RadiusFrom(const Region& region, const Placement& placement, const System& stratum,
                 std::size_t next, Float radius,
                 const std::function<Float(const System&, const Float&)>& on) {
  if (!stratum.equations.empty()) radius = on(stratum, radius);
  for (std::size_t i = next; i < placement.walls.size(); ++i) {
    radius = RadiusFrom(region, placement, stratum.With({region.walls()[placement.walls[i]]}),
                        i + 1, radius, on);
  }
  return radius;
}

}  // namespace

Float ClearOfOtherWalls(const Region& region, const Placement& placement) {
  for (slong halvings = 0;; halvings = Doubled(halvings + 1) - 1) {
    const WorkingPrecision precision(kInitialBits + 2 * halvings);
    Float radius = Shifted(1.0, -halvings);
    const Box values = Evaluate(*region.program(), Around(*placement.point, radius), false).values;
    if (std::ranges::all_of(IndicesBelow(region.walls().size()), [&](std::size_t k) {
          return !values[region.equations().size() + k].MayBeZero() ||
                 std::ranges::count(placement.walls, k) > 0;
        })) {
      return radius;
    }
  }
}

Float ConicRadius(const Region& region, const Placement& placement, const SolverSetting& setting) {
  const WorkingPrecision precision(kInitialBits);
  const Float clear = ClearOfOtherWalls(region, placement);
  if (std::optional<Float> radius = RadiusAtANode(region, placement, clear, setting))
    return *radius;
  const AlgebraicPointPtr centre = Parametrized(placement, setting);
  return WithRedraws([&](int draw) {
    const auto on = [&](const System& stratum, const Float& radius) {
      return RadiusOn(stratum, AsParametrized(*centre), radius, setting.random.Fork(draw), setting);
    };
    // Q is at most three times the squared distance.
    return Shifted(
        RadiusFrom(region, placement, {region.equations(), region.variables()}, 0, clear, on), -1);
  });
}

}  // namespace roadmap
