#include "engine/gluing/glued_text.h"

#include <algorithm>

#include "engine/gluing/exact_points.h"
#include "engine/gluing/polar_curve.h"
#include "engine/gluing/quick_placement.h"
#include "engine/points/proved_text.h"
#include "engine/solve/solver.h"

namespace roadmap {

bool GluedText::MissesSolidWalls(const Box& box) const {
  const Region& region = set_.region;
  return std::ranges::none_of(IndicesBelow(region.walls().size()), [&](std::size_t k) {
    return region.IsSolid(k) && region.walls()[k](box).MayBeZero();
  });
}

bool GluedText::MayIntrude(const Stratum& stratum, const Box& box) const {
  Indices foreign;
  for (std::size_t cell = 0; cell < stratum.cells(); ++cell) {
    const std::size_t node = set_.strata.NodeOf(stratum, cell);
    if (set_.labels[node] != component_) foreign.push_back(node);
  }
  if (foreign.empty() ||
      std::ranges::any_of(stratum.equations, [&](const auto& f) { return !f(box).MayBeZero(); }))
    return false;
  const Box values = WallValues(stratum, box);
  return std::ranges::any_of(foreign,
                             [&](std::size_t node) { return set_.strata.MayMeet(node, values); });
}

bool GluedText::IsAlone(std::optional<std::size_t> own, const Box& rounded,
                        const Float& reach) const {
  const Box box = Widened(rounded, reach);
  const slong bits = WorkingPrecision::Bits();
  const std::vector<AlgebraicPointPtr>& points = set_.strata.all().points;
  for (std::size_t node = 0; node < points.size(); ++node) {
    if (set_.labels[node] != component_ && Overlap(box, points[node]->Enclosure(bits), box.size()))
      return false;
  }
  const std::vector<StratumPtr>& strata = set_.strata.all().strata;
  return std::ranges::none_of(strata, [&](const StratumPtr& stratum) {
    if (!MayIntrude(*stratum, box)) return false;
    const bool is_own = own && stratum.get() == set_.strata.StratumOf(*own);
    return !is_own || !stratum->region.IsOneCellNear(rounded, reach, bits);
  });
}

Float GluedText::RadiusOfClearing(const std::vector<Rational>& centre) const {
  const slong bits = WorkingPrecision::Bits();
  const Box middle = Enclose(centre);
  Float radius = 1.0;
  while (!MissesSolidWalls(Widened(middle, radius))) {
    radius = Shifted(radius, radius.Exponent() / 4 - 1);
    if (radius.Exponent() < -bits) return 0.0;
  }
  const auto distance_to = [&](const RefinablePoint& point) {
    return Distance(middle, point.Enclosure(bits), middle.size()).Lower();
  };
  const std::vector<AlgebraicPointPtr>& points = set_.strata.all().points;
  for (std::size_t node = 0; node < points.size(); ++node) {
    if (set_.labels[node] != component_) radius = std::min(radius, distance_to(*points[node]));
  }
  // In the ball the region is compact, so each component's nearest point is critical on a cell.
  for (const StratumPtr& stratum : set_.strata.all().strata) {
    if (!MayIntrude(*stratum, Widened(middle, radius))) continue;
    System feet = BalancedOn(*stratum, centre, {}, {});
    if (!stratum->walls().empty()) feet = Excluding(feet, ProductOf(stratum->walls()));
    const std::optional<RealSolutions> found = FindReal(feet, setting_);
    if (!found) return 0.0;
    for (const AlgebraicPointPtr& foot : found->real) {
      if (distance_to(*foot) < radius && stratum->Admits(*foot) &&
          set_.labels[set_.strata.NodeAt(*stratum, foot, setting_.context)] != component_)
        radius = distance_to(*foot);
    }
  }
  return radius;
}

bool GluedText::IsInClearing(const Box& rounded, const Float& reach) {
  const auto holds = [&](const Clearing& clearing) {
    return (Distance(rounded, Enclose(clearing.centre), rounded.size()) + Ball(reach)).Upper() <
           clearing.radius;
  };
  if (std::ranges::any_of(clearings_, holds)) return true;
  for (slong grid = -12; grid > reach.Exponent(); grid *= 2) {
    clearings_.push_back({ShortPointNear(rounded, grid, setting_.random.Fork(-grid)), {}});
    clearings_.back().radius = RadiusOfClearing(clearings_.back().centre);
    if (holds(clearings_.back())) return true;
  }
  return false;
}

Coordinates GluedText::Of(const RefinablePoint& point, std::optional<std::size_t> node,
                          const Rounding& rounding) {
  const RoundingTest lands = [&](const Box& rounded, const Float& error, slong /*bits*/) {
    const Float reach = Shifted(error, 1);
    return error == 0.0 || (MissesSolidWalls(Widened(rounded, reach)) &&
                            (IsAlone(node, rounded, reach) || IsInClearing(rounded, reach)));
  };
  return RoundPoint(point, set_.region.axes(), lands, rounding);
}

std::vector<Coordinates> SampleTexts(const GluedSet& set, const SolverSetting& setting) {
  std::vector<Coordinates> samples(set.components());
  setting.context.ParallelFor(samples.size(), [&](std::size_t i) {
    const std::size_t node = set.largest[i];
    samples[i] = GluedText(set, i, setting).Of(*set.strata.SampleOf(node), node);
  });
  return samples;
}

std::pair<PlacedPart, NodePoint> PlaceOnGluedSet(const GluedSet& set, const Site& site,
                                                 const SolverSetting& setting) {
  const std::optional<NodePoint> quick = QuickPlacement(set, site, setting);
  const Placement placement = quick ? Placement{quick->point} : PlaceIn(set.region, site, setting);
  const auto [point, node] = quick ? *quick : set.Locate(placement, setting);
  PlacedPart part = MovedPart(set.region, site, placement);
  part.is_proved = false;
  part.component = set.labels[node];
  for (const Placement& rival : placement.rivals) {
    if (set.ComponentAt(rival, setting) != part.component) throw TooCloseToTell(site);
  }
  part.coordinates =
      GluedText(set, part.component, setting).Of(*placement.point, node, {site.given.stated});
  return {std::move(part), NodePoint{point, node}};
}

}  // namespace roadmap
