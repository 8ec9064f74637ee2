#include "engine/geometry/real_locus.h"

#include <algorithm>
#include <memory>

#include "engine/geometry/redraw.h"
#include "engine/geometry/value_order.h"
#include "engine/polynomials/jacobian.h"
#include "engine/solve/guard.h"
#include "engine/varieties/decomposition.h"
#include "engine/varieties/same_point.h"

namespace roadmap {
namespace {

using Points = std::vector<AlgebraicPointPtr>;

Polynomial DrawDistance(std::size_t variables, int draw, Random& random) {
  std::vector<Rational> centre(variables);
  for (Rational& x : centre) x = random.NonZero(std::int64_t{64} << (2 * draw));
  return Polynomial::SquaredDistance(centre);
}

/// Receives real solutions, and whether they lie on a smooth piece of positive dimension. Returns
/// whether to stop.
using Visitor = std::function<bool(const Solutions& solutions, bool on_a_piece)>;

/// The critical points of `function` on a part, off the zeros of its minors.
Solutions SmoothCriticalPoints(const Irreducible& part, std::size_t variables,
                               const Polynomial& function, const SolverSetting& setting) {
  const System critical{
      Joined(part.equations, DependentGradients(Joined(part.local.equations, {function}), variables,
                                                setting.context)),
      variables};
  return SolveGeneric(
      critical.WhereNonzero(std::make_shared<const Guard>(DrawGuard(part.local.minors, setting))),
      setting, "the critical points on a smooth part");
}

/// Visits real solutions among which are all local extrema of `distance`. Returns whether the
/// visitor stopped it.
bool VisitExtrema(const System& system, const Polynomial& distance, const SolverSetting& setting,
                  const Visitor& visit) {
  if (const std::optional<Solutions> finite = Solve(system, setting)) return visit(*finite, false);
  const std::size_t n = system.unknowns;
  const Decomposition found = Decompose(system, setting);
  for (const Irreducible& part : found.parts) {
    if (visit(SmoothCriticalPoints(part, n, distance, setting), true)) return true;
  }
  for (const Irreducible& part : found.parts) {
    if (VisitExtrema({Joined(part.equations, part.local.minors), n}, distance, setting, visit))
      return true;
  }
  return visit(found.points, false);
}

/// Parts may have points in common.
void AddNew(Points& points, const Points& more, const SolverSetting& setting) {
  const Points known = points;
  for (const AlgebraicPointPtr& point : more) {
    if (std::ranges::none_of(known, [&](const AlgebraicPointPtr& other) {
          return AreEqual(AsParametrized(*point), AsParametrized(*other), setting);
        }))
      points.push_back(point);
  }
}

/// Those solutions, or nothing if a smooth piece of positive dimension has a real point.
std::optional<Points> Extrema(const System& system, const Polynomial& distance,
                              const SolverSetting& setting) {
  Points found;
  const Visitor collect = [&](const Solutions& solutions, bool on_a_piece) {
    AddNew(found, solutions.real, setting);
    return on_a_piece && !solutions.real.empty();
  };
  return VisitExtrema(system, distance, setting, collect) ? std::nullopt : std::optional(found);
}

}  // namespace

bool HasRealPoint(const System& system, const SolverSetting& setting,
                  const std::function<bool(const AlgebraicPoint&)>& counts) {
  return WithRedraws([&](int draw) {
    Random random = setting.random.Fork(draw);
    return VisitExtrema(system, DrawDistance(system.unknowns, draw, random), setting,
                        [&](const Solutions& solutions, bool /*on_a_piece*/) {
                          return std::ranges::any_of(
                              solutions.real,
                              [&](const AlgebraicPointPtr& p) { return counts(*p); });
                        });
  });
}

std::vector<Solutions> PointsOnEachComponent(const System& system, const SolverSetting& setting) {
  return WithRedraws([&](int draw) {
    Random random = setting.random.Fork(draw);
    std::vector<Solutions> parts;
    VisitExtrema(system, DrawDistance(system.unknowns, draw, random), setting,
                 [&](const Solutions& solutions, bool /*on_a_piece*/) {
                   parts.push_back(solutions);
                   return false;
                 });
    return parts;
  });
}

std::optional<Points> RealPointsIfFinite(const System& system, const SolverSetting& setting) {
  return WithRedraws([&](int draw) -> std::optional<Points> {
    Random random = setting.random.Fork(draw);
    const Polynomial distance = DrawDistance(system.unknowns, draw, random);
    std::optional<Points> extrema = Extrema(system, distance, setting);
    if (!extrema) return std::nullopt;
    // A component that is more than a point reaches past its nearest point to the next sphere.
    const ValueOrder order(*extrema, distance, setting.context);
    for (std::size_t rank = 0; rank < order.size(); ++rank) {
      const Polynomial other = DrawDistance(system.unknowns, draw, random);
      const std::optional<Points> on_sphere =
          Extrema(system.With({distance - order.LevelAbove(rank)}), other, setting);
      if (!on_sphere || !on_sphere->empty()) return std::nullopt;
    }
    return extrema;
  });
}

Points LocalExtrema(const System& system, const Polynomial& function,
                    const SolverSetting& setting) {
  Points found;
  VisitExtrema(system, function, setting, [&](const Solutions& solutions, bool /*on_a_piece*/) {
    AddNew(found, solutions.real, setting);
    return false;
  });
  return found;
}

}  // namespace roadmap
