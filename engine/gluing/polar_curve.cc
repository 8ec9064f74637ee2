#include "engine/gluing/polar_curve.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "engine/gluing/exact_points.h"
#include "engine/polynomials/jacobian.h"
#include "engine/solve/solver.h"
#include "engine/varieties/decomposition.h"
#include "engine/varieties/least_value.h"
#include "engine/varieties/limit_points.h"

namespace roadmap {
namespace {

/// With more equations that are not linear, a determinant has too many terms.
constexpr std::ptrdiff_t kMostCurvedEquations = 2;

constexpr std::size_t kLargestDeterminant = 6;

/// target = Σ x_(first + k)·∇rows[k], coordinate by coordinate.
Polynomials Balance(Polynomials target, const Polynomials& rows, std::size_t first) {
  for (std::size_t i = 0; i < target.size(); ++i) {
    for (std::size_t k = 0; k < rows.size(); ++k)
      target[i] = target[i] - Polynomial::Variable(first + k) * rows[k].Derivative(i);
  }
  return target;
}

Polynomials GradientOf(const Polynomial& f, std::size_t variables) {
  return Jacobian({f}, variables).front();
}

/// The singular points of the variety are part of every locus of dependent gradients.
System WithoutSingularPoints(System system, const Stratum& stratum, const Polynomial& excluded,
                             const SolverSetting& setting) {
  const std::size_t n = stratum.variables();
  const Polynomials minors = DependentGradients(stratum.region.equations(), n, setting.context);
  const System singular{Joined(stratum.equations, minors), n};
  if (DimensionOf(Excluding(singular, excluded), setting) < 0) return system;
  const Polynomial walls = ProductOf(stratum.walls());
  if (DimensionOf(Excluding(singular, walls * excluded), setting) < 0) {
    Polynomials others = stratum.walls();
    std::erase_if(others, [&](const Polynomial& wall) {
      return VanishOnAll({{wall}, n}, {excluded}, setting);
    });
    return Excluding(system, ProductOf(others));
  }
  Random random = DrawsFor(system.equations, setting);
  return Excluding(system, GenericCombination(minors, random));
}

}  // namespace

System BalancedOn(const Stratum& stratum, const std::vector<Rational>& centre,
                  const Polynomials& barriers, const Polynomials& functions) {
  const std::size_t n = stratum.variables();
  const Polynomials& local = stratum.region.equations();
  System system{Balance(GradientOf(Polynomial::SquaredDistance(centre), n),
                        Joined(Joined(local, barriers), functions), n),
                n};
  system = system.With(local);
  for (std::size_t k = 0; k < barriers.size(); ++k)
    system.equations.push_back(Polynomial::Variable(n + local.size() + k) * barriers[k] - 1);
  return system.With(stratum.FurtherEquations());
}

std::vector<Rational> DrawCentre(std::size_t variables, int draw, Random random) {
  const slong bits = 5 + 3 * draw;
  random = random.Fork(draw);
  std::vector<Rational> centre(variables);
  for (Rational& x : centre)
    x = Power(2, -bits) * (2 * static_cast<slong>(random.Below(slong{1} << bits)) + 1) - 1;
  return centre;
}

std::vector<Rational> ShortPointNear(std::span<const Ball> box, slong grid, Random random) {
  std::vector<Rational> point;
  for (const Ball& ball : box) {
    Integer steps;
    arf_get_fmpz(steps.get(), Shifted(ball.Middle(), -grid).get(), ARF_RND_NEAR);
    point.push_back((Rational(steps) + random.NonZero(8)) * Power(2, grid));
  }
  return point;
}

PolarCurve::PolarCurve(const Stratum& stratum, Polynomial g, Polynomials barriers,
                       const std::vector<Rational>& centre, const SolverSetting& setting)
    : stratum_(stratum),
      g_(std::move(g)),
      barriers_(std::move(barriers)),
      setting_(setting),
      curve_(IsByDeterminant() ? ByDeterminant(centre)
                               : BalancedOn(stratum, centre, barriers_, {g_})),
      defining_(IsByDeterminant()
                    ? stratum.variables() - 1
                    : stratum.variables() + stratum.region.equations().size() + barriers_.size()) {}

bool PolarCurve::IsByDeterminant() const {
  const auto is_curved = [](const Polynomial& f) { return f.Degree() > 1; };
  return stratum_.dimension() == 1 ||
         (stratum_.dimension() == 2 &&
          std::ranges::count_if(stratum_.region.equations(), is_curved) <= kMostCurvedEquations);
}

System PolarCurve::ByDeterminant(const std::vector<Rational>& centre) const {
  const std::size_t n = stratum_.variables();
  const Polynomial all_barriers = ProductOf(barriers_);
  System curve{stratum_.region.equations(), n};
  if (stratum_.dimension() == 2) {
    Matrix<Polynomial> rows = Jacobian(Joined(curve.equations, {g_}), n);
    Polynomials& slope = rows.emplace_back(GradientOf(Polynomial::SquaredDistance(centre), n));
    for (std::size_t i = 0; i < n; ++i)
      slope[i] = slope[i] * all_barriers - all_barriers.Derivative(i);
    const Polynomials determinant = Minors(rows, n, setting_.context);
    if (determinant.empty()) throw UnluckyDraw("a polar curve is a surface");
    Polynomials factors = determinant.front().IrreducibleFactors();
    std::erase_if(factors, [&](const Polynomial& factor) {
      return VanishOnAll({{factor}, n}, {g_ * all_barriers}, setting_);
    });
    curve.equations.push_back(ProductOf(factors).Primitive());
  }
  curve = curve.With(stratum_.FurtherEquations());
  if (!barriers_.empty()) curve = Excluding(curve, all_barriers);
  return WithoutSingularPoints(std::move(curve), stratum_, g_ * all_barriers, setting_);
}

std::vector<AlgebraicPointPtr> PolarCurve::Ends(bool at_barriers) const {
  const Polynomial cut = at_barriers ? g_ * ProductOf(barriers_) : g_;
  if (stratum_.dimension() > 1) return LimitPoints(Excluding(curve_, g_), {cut}, setting_);
  // The equations may have further zeros of their own, but no further curve.
  return SolveGeneric({Joined(stratum_.equations, {cut}), stratum_.variables()}, setting_,
                      "a curve's points on a wall")
      .real;
}

System PolarCurve::CriticalPointsOfG() const {
  Polynomials rows(curve_.equations.begin(),
                   curve_.equations.begin() + static_cast<std::ptrdiff_t>(defining_));
  rows.push_back(g_);
  if (IsByDeterminant())
    return curve_.With(DependentGradients(rows, stratum_.variables(), setting_.context));
  const std::size_t size = rows.size();
  if (size <= kLargestDeterminant)
    return curve_.With(DependentGradients(rows, size, setting_.context));
  // A tangent, in further variables, along which g does not change.
  Random random = DrawsFor(rows, setting_);
  System critical = curve_;
  Polynomials tangent;
  for (std::size_t j = 0; j < size; ++j) tangent.push_back(Polynomial::Variable(size + j));
  for (const Polynomials& gradient : Jacobian(rows, size)) {
    Polynomial& change = critical.equations.emplace_back();
    for (std::size_t j = 0; j < size; ++j) change = change + gradient[j] * tangent[j];
  }
  return critical.With({GenericCombination(tangent, random) - random.Generic()});
}

Float PolarCurve::Ceiling() const {
  Float on_curve = LeastValue(Excluding(CriticalPointsOfG(), g_), g_, setting_);
  if (IsByDeterminant()) return on_curve;
  // There ν is infinite.
  const std::size_t n = stratum_.variables();
  const System on_stratum{
      Joined(Balance(GradientOf(g_, n), stratum_.region.equations(), n), stratum_.equations), n};
  return std::min(on_curve, LeastValue(Excluding(on_stratum, g_), g_, setting_));
}

Float PolarCurve::RoomAt(const AlgebraicPointPtr& end,
                         const std::vector<AlgebraicPointPtr>& ends) const {
  Polynomials clear = Joined(stratum_.walls(), barriers_);
  std::erase_if(clear, [&](const Polynomial& wall) { return IsZeroOf({end}, {wall}, setting_); });
  std::vector<AlgebraicPointPtr> others = ends;
  std::erase(others, end);
  return RadiusClearOf(*end, clear, others, setting_.context);
}

const std::vector<AlgebraicPointPtr>& PolarCurve::AtLevelsBelow(const Float& bound) {
  const slong exponent = bound.Exponent() - 1;
  if (const auto above = levels_.upper_bound(exponent); above != levels_.begin())
    return std::prev(above)->second;
  std::vector<AlgebraicPointPtr> points;
  for (const int sign : {1, -1}) {
    const std::optional<RealSolutions> found =
        FindReal(curve_.With({g_ - Power(2, exponent) * sign}), setting_);
    if (!found) throw UnluckyDraw("a level of a polar curve is not finite");
    points.insert(points.end(), found->real.begin(), found->real.end());
  }
  return levels_[exponent] = std::move(points);
}

std::vector<PointPtr> PolarCurve::Branches(const RefinablePoint& end, const Float& radius,
                                           const Float& ceiling) {
  // A ball of half the radius, about a short point that is well within that of the end.
  const std::size_t n = stratum_.variables();
  const slong half = radius.Exponent() - 2;
  const slong grid = half - 6 - static_cast<slong>(std::bit_width(n));
  const WorkingPrecision precision(kInitialBits - grid);
  const Box& box = EnclosureWithin(end, n, Shifted(1.0, grid));
  const std::vector<Rational> centre =
      ShortPointNear(std::span(box).first(n), grid, setting_.random);
  const Polynomial sphere = Polynomial::SquaredDistance(centre) - Power(2, 2 * half);
  const Float bound =
      std::min(ceiling, LeastValue(Excluding(curve_.With({sphere}), g_), g_, setting_));
  std::vector<PointPtr> found;
  for (const AlgebraicPointPtr& point : AtLevelsBelow(bound)) {
    if (NonzeroSign(sphere, *point) < 0 && stratum_.Admits(*point)) found.push_back(point);
  }
  return found;
}

}  // namespace roadmap
