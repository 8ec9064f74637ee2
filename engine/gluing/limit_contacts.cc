#include "engine/gluing/limit_contacts.h"

#include <algorithm>

#include "engine/geometry/redraw.h"
#include "engine/gluing/exact_points.h"
#include "engine/gluing/polar_curve.h"
#include "engine/gluing/side_steps.h"
#include "engine/gluing/stratifier.h"
#include "engine/polynomials/fingerprint.h"
#include "engine/varieties/interpolation.h"
#include "engine/varieties/limit_points.h"
#include "engine/varieties/same_point.h"

namespace roadmap {
namespace {

Polynomial SumOfSquares(const Polynomials& polynomials) {
  Polynomial sum;
  for (const Polynomial& f : polynomials) sum = sum + f * f;
  return sum;
}

/// It is zero at finitely many real points, and this is one.
Polynomial ZeroJustAt(const ParametrizedPoint& point, const SolverSetting& setting) {
  System ideal{{}, point.set().v.size()};
  Interpolation interpolation(ideal.unknowns, ConjugatesOf(point),
                              Fingerprint(setting.random, point.set().q, point.set().v).Draws(),
                              setting.context);
  while (ideal.equations.empty() || DimensionOf(ideal, setting) > 0)
    ideal = ideal.With(interpolation.Next());
  return SumOfSquares(ideal.equations);
}

std::vector<AlgebraicPointPtr> CandidatesOn(const Stratum& edge, const Stratum& stratum,
                                            const std::vector<Rational>& centre,
                                            const SolverSetting& setting) {
  const Polynomial g = SumOfSquares(edge.region.equations());
  if (DimensionOf({Joined(stratum.equations, edge.equations), stratum.variables()}, setting) < 0)
    return {};
  const Polynomials barriers = edge.SolidWalls();
  std::vector<AlgebraicPointPtr> ends =
      PolarCurve(stratum, g, barriers, centre, setting).Ends(false);
  if (stratum.dimension() == 1) return ends;
  const Polynomial walls = ProductOf(stratum.walls());
  const System surface =
      Excluding(Excluding(BalancedOn(stratum, centre, barriers, {g, walls}), g), walls);
  std::ranges::move(LimitPoints(surface, {walls, g}, setting), std::back_inserter(ends));
  return ends;
}

/// A point of each cell whose closure holds the given one, which is on a wall.
std::vector<PointPtr> CellsRound(const Stratum& stratum, const AlgebraicPointPtr& point,
                                 const Float& reach, const std::vector<Rational>& centre,
                                 const SolverSetting& setting) {
  if (auto sides = SideSteps(stratum, point, reach, setting)) return std::move(*sides);
  Polynomials barriers;
  for (const std::size_t k : ZeroAmong({point}, stratum.walls(), setting))
    barriers.push_back(stratum.walls()[k]);
  PolarCurve curve(stratum, ZeroJustAt(AsParametrized(*point), setting), barriers, centre, setting);
  std::vector<AlgebraicPointPtr> ends = curve.Ends(true);
  std::erase_if(ends, [&](const AlgebraicPointPtr& end) {
    return AreEqual(AsParametrized(*end), AsParametrized(*point), setting);
  });
  return curve.Branches(*point, std::min(reach, curve.RoomAt(point, ends)), curve.Ceiling());
}

/// Returns whether more contacts are wanted.
bool VisitFrom(const Stratum& stratum, const Region& edge, const Locus& on_edge, const Float& reach,
               const std::vector<Rational>& centre, const SolverSetting& setting,
               const LimitVisitor& visit) {
  const Polynomials solid = stratum.SolidWalls();
  const auto visit_at = [&](const AlgebraicPointPtr& point) {
    if (!IsZeroOf({point}, Joined(stratum.equations, edge.equations()), setting) ||
        ZeroAmong({point}, solid, setting).empty() || !MeetsInequalities({point}, edge, setting))
      return true;
    return std::ranges::all_of(
        CellsRound(stratum, point, reach, centre, setting),
        [&](const PointPtr& side) { return visit(stratum.ExactBeside(side, setting), point); });
  };
  return solid.empty() ||
         (std::ranges::all_of(on_edge.points, visit_at) &&
          std::ranges::all_of(on_edge.strata, [&](const StratumPtr& part) {
            return std::ranges::all_of(CandidatesOn(*part, stratum, centre, setting), visit_at);
          }));
}

}  // namespace

void VisitLimitContacts(const Region& region, const std::vector<Region>& edges, const Float& reach,
                        const SolverSetting& setting, const LimitVisitor& visit) {
  WithRedraws([&](int draw) {
    SolverSetting own = setting;
    own.random = own.random.Fork(draw);
    const std::vector<Rational> centre = DrawCentre(region.variables(), draw, own.random);
    const Locus all = AllWithin(Stratifier(region, own).LocusOf(region.equations()));
    for (const Region& edge : edges) {
      const Locus on_edge = AllWithin(Stratifier(edge, own).LocusOf(edge.equations()));
      for (const StratumPtr& stratum : all.strata) {
        if (!VisitFrom(*stratum, edge, on_edge, reach, centre, own, visit)) return;
      }
    }
  });
}

}  // namespace roadmap
