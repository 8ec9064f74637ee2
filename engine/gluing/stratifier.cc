#include "engine/gluing/stratifier.h"

#include <algorithm>
#include <utility>

#include "engine/geometry/redraw.h"
#include "engine/gluing/curve_cells.h"
#include "engine/gluing/exact_points.h"
#include "engine/gluing/wall_choice.h"
#include "engine/solve/solver.h"
#include "engine/varieties/same_point.h"

namespace roadmap {

Locus Stratifier::LocusOf(const Polynomials& equations) {
  for (const auto& [asked, locus] : asked_) {
    if (std::ranges::is_permutation(asked, equations)) return locus;
  }
  const Decomposition found = Decompose({equations, region_.variables()}, setting_);
  std::vector<Locus> loci;
  for (const Irreducible& part : found.parts) loci.push_back(LocusOfPart(part));
  Locus& isolated = loci.emplace_back();
  for (const AlgebraicPointPtr& point : found.points.real) {
    if (MeetsInequalities({point}, region_, setting_)) isolated.points.push_back(Registered(point));
  }
  return asked_.emplace_back(equations, Merged(loci)).second;
}

AlgebraicPointPtr Stratifier::Registered(const AlgebraicPointPtr& point) {
  for (const AlgebraicPointPtr& known : points_) {
    if (AreEqual(AsParametrized(*known), AsParametrized(*point), setting_)) return known;
  }
  return points_.emplace_back(point);
}

Locus Stratifier::Merged(const std::vector<Locus>& loci) const {
  Locus all;
  for (const Locus& locus : loci) {
    all.strata.insert(all.strata.end(), locus.strata.begin(), locus.strata.end());
    all.points.insert(all.points.end(), locus.points.begin(), locus.points.end());
  }
  std::ranges::stable_sort(all.strata, std::greater(), &Stratum::dimension);
  Locus kept;
  for (const StratumPtr& stratum : all.strata) {
    const auto holds_it = [&](const StratumPtr& larger) {
      return larger == stratum ||
             (larger->dimension() > stratum->dimension() &&
              VanishOnAll({stratum->equations, region_.variables()}, larger->equations, setting_));
    };
    if (std::ranges::none_of(kept.strata, holds_it)) kept.strata.push_back(stratum);
  }
  for (const AlgebraicPointPtr& point : all.points) {
    const auto holds_it = [&](const StratumPtr& stratum) {
      return IsZeroOf({point}, stratum->equations, setting_);
    };
    if (std::ranges::count(kept.points, point) == 0 && std::ranges::none_of(kept.strata, holds_it))
      kept.points.push_back(point);
  }
  return kept;
}

Locus Stratifier::LocusOfPart(const Irreducible& part) {
  const System variety{part.equations, region_.variables()};
  std::vector<Exponents> leading = LeadingMonomials(variety, setting_);
  for (const Known& known : parts_) {
    if (known.leading == leading &&
        LeadingMonomials(variety.With(known.equations), setting_) == leading)
      return known.locus;
  }
  Locus locus = Build(part);
  parts_.push_back({part.equations, std::move(leading), locus});
  return locus;
}

Locus Stratifier::Build(const Irreducible& part) {
  const std::size_t n = region_.variables();
  const System variety{part.equations, n};
  const Polynomials singular_equations = Joined(part.equations, part.local.minors);
  Indices vanishing;
  Indices meeting;
  for (std::size_t k = 0; k < region_.walls().size(); ++k) {
    const int dimension = DimensionOf(variety.With({region_.walls()[k]}), setting_);
    if (dimension < 0) continue;
    (std::cmp_equal(dimension, part.dimension) ? vanishing : meeting).push_back(k);
  }
  if (std::ranges::any_of(vanishing, [&](std::size_t k) { return region_.IsSolid(k); }))
    return part.NeedsAllEquations() ? LocusOf(singular_equations) : Locus();

  // A closed inequality whose boundary misses the region here holds on all of a cell, or on none.
  Polynomials walls;
  std::vector<Locus> on_walls;
  for (const std::size_t k : meeting) {
    const Polynomial& wall = region_.walls()[k];
    if (!region_.IsSolid(k)) on_walls.push_back(LocusOf(Joined(part.equations, {wall})));
    if (region_.IsSolid(k) || !on_walls.back().empty()) walls.push_back(wall);
  }
  const Locus singular = LocusOf(singular_equations);
  const Polynomials chosen = WallsHolding(singular, walls, part, n, setting_);

  Indices signs = IndicesBelow(region_.conditions().size());
  std::erase_if(signs, [&](std::size_t i) {
    return region_.conditions()[i].relation == Relation::kEqual ||
           region_.HasFactorAmong(i, vanishing);
  });
  const auto stratum = std::make_shared<Stratum>(region_, part.equations, part.local.equations,
                                                 Joined(walls, chosen), std::move(signs));
  Descend(*stratum);
  if (stratum->cells() == 0) {
    on_walls.push_back(singular);
    return Merged(on_walls);
  }
  for (const Polynomial& wall : chosen) on_walls.push_back(LocusOf(Joined(part.equations, {wall})));
  stratum->boundary = Merged(on_walls);
  return {{stratum}, {}};
}

void Stratifier::Descend(Stratum& stratum) const {
  stratum.landscape = WithRedraws([&](int draw) {
    Landscape landscape;
    landscape.routing = std::make_unique<RoutingFunction>(
        DrawRoutingFunction(stratum.region, draw, setting_.random));
    const RoutingFunction& routing = *landscape.routing;
    std::optional<RealSolutions> found = FindReal(
        {Joined(routing.critical, stratum.FurtherEquations()), routing.critical.size()}, setting_);
    if (!found) throw UnluckyDraw("the routing function has infinitely many critical points");
    std::erase_if(found->real, [&](const auto& point) { return !stratum.Admits(*point); });
    std::vector<CriticalPoint> critical = Classified(routing, found->real, setting_.context);
    landscape.graph =
        curves_ == Curves::kWalked && stratum.dimension() == 1
            ? WalkedGraph(stratum, routing, std::move(critical), setting_.context)
            : std::make_unique<MorseGraph>(routing, std::move(critical), setting_.context);
    return landscape;
  });
}

}  // namespace roadmap
