#include "engine/geometry/real_locus.h"

#include <algorithm>
#include <memory>

#include "engine/geometry/redraw.h"
#include "engine/geometry/value_order.h"
#include "engine/groebner/dimension.h"
#include "engine/polynomials/jacobian.h"
#include "engine/solve/guard.h"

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

/// Visits real solutions among which are all local extrema of `distance`. Returns whether the
/// visitor stopped it.
bool VisitExtrema(System system, const Polynomial& distance, const SolverSetting& setting,
                  const Visitor& visit) {
  const std::size_t variables = system.unknowns;
  std::vector<Exponents> leading = LeadingMonomials(system, setting);
  while (Dimension(leading, system.AllVariables(), setting.context) > 0) {
    Matrix<Polynomial> jacobian = Jacobian(system.equations, variables);
    std::size_t rank = std::min(jacobian.size(), variables) + 1;
    Polynomials minors;
    // All of the minors are tested, since one combination of them might lie in the ideal by chance.
    for (const std::vector<Exponents> before = leading; leading == before;) {
      minors = Minors(jacobian, --rank, setting.context);
      if (!minors.empty()) leading = LeadingMonomials(system.With(minors), setting);
    }

    jacobian.push_back(Jacobian({distance}, variables).front());
    const System critical = system.With(Minors(jacobian, rank + 1, setting.context));
    const Solutions smooth = SolveGeneric(
        critical.WhereNonzero(std::make_shared<const Guard>(DrawGuard(minors, setting))), setting,
        "the critical points on the singular locus");
    if (visit(smooth, rank < variables)) return true;
    system = system.With(minors);
  }
  return visit(SolveGeneric(system, setting, "the last singular points"), false);
}

/// Those solutions, or nothing if a smooth piece of positive dimension has a real point.
std::optional<Points> Extrema(const System& system, const Polynomial& distance,
                              const SolverSetting& setting) {
  Points found;
  const Visitor collect = [&](const Solutions& solutions, bool on_a_piece) {
    found.insert(found.end(), solutions.real.begin(), solutions.real.end());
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
    found.insert(found.end(), solutions.real.begin(), solutions.real.end());
    return false;
  });
  return found;
}

}  // namespace roadmap
