#include "engine/gluing/quick_placement.h"

#include <algorithm>

#include "engine/gluing/exact_points.h"
#include "engine/points/feet.h"
#include "engine/points/irrational_point.h"
#include "engine/steps/step.h"

namespace roadmap {
namespace {

/// Whether no wall, and no outermost stratum or point other than `own`, meets the box.
bool HoldsOnly(const GluedSet& set, const void* own, const Box& box) {
  const auto may_vanish = [&](const Polynomial& f) { return f(box).MayBeZero(); };
  const Locus& whole = set.strata.whole();
  return std::ranges::none_of(set.region.walls(), may_vanish) &&
         std::ranges::none_of(whole.strata,
                              [&](const StratumPtr& other) {
                                return other.get() != own &&
                                       std::ranges::all_of(other->equations, may_vanish);
                              }) &&
         std::ranges::none_of(whole.points, [&](const AlgebraicPointPtr& other) {
           return other.get() != own &&
                  Overlap(box, other->Enclosure(WorkingPrecision::Bits()), set.region.variables());
         });
}

}  // namespace

std::optional<NodePoint> QuickPlacement(const GluedSet& set, const Site& site,
                                        const SolverSetting& setting) {
  const std::size_t n = set.region.variables();
  const Locus& whole = set.strata.whole();
  const std::size_t dimension = whole.strata.empty() ? 0 : whole.strata.front()->dimension();
  if (site.placement || site.given.is_exact || set.region.equations().size() + dimension <= n)
    return std::nullopt;
  const slong bits = BitsFor(site.given);
  const WorkingPrecision precision(bits);
  const PointPtr centre = ExactPoint(site.given);
  const Box& start = centre->Enclosure(bits);
  const auto reach_if_alone = [&](const RefinablePoint& point,
                                  const void* own) -> std::optional<Float> {
    const Ball distance = Distance(start, point.Enclosure(bits), n);
    if (distance.MayBeZero() || distance.Upper().ToRational() > site.snap ||
        !HoldsOnly(set, own, Widened(start, distance.Upper())))
      return std::nullopt;
    return distance.Upper();
  };
  for (const AlgebraicPointPtr& point : whole.points) {
    if (reach_if_alone(*point, point.get()))
      return NodePoint{point, set.strata.NodesWithin({{}, {point}}).front()};
  }
  for (const StratumPtr& stratum : whole.strata) {
    const Region& chart = stratum->region;
    std::vector<Float> place = MiddleOf<Float>(start);
    if (chart.equations().empty() || !ProjectOntoSet(chart, place, bits)) continue;
    const PointPtr foot = Feet(chart.equations(), n, centre, bits).From(place);
    const std::optional<Float> reach = foot ? reach_if_alone(*foot, stratum.get()) : std::nullopt;
    if (!reach || !chart.IsOneCellNear(start, *reach, bits) || !stratum->Admits(*foot)) continue;
    // The local equations may have other zeros than the variety's.
    const Polynomials further = stratum->FurtherEquations();
    if (further.empty() || ExactPointBeside(chart, further, foot, setting) != nullptr)
      return NodePoint{foot, set.strata.NodeAt(*stratum, foot, setting.context)};
  }
  return std::nullopt;
}

}  // namespace roadmap
