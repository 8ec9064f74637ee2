#include "engine/gluing/wall_choice.h"

#include <algorithm>
#include <utility>

#include "engine/gluing/exact_points.h"
#include "engine/varieties/interpolation.h"

namespace roadmap {
namespace {

/// The points of the strata and the conjugates of the points that are on none of the walls.
std::vector<PointSources> Uncovered(const Locus& locus, const Polynomials& walls,
                                    const SolverSetting& setting) {
  std::vector<PointSources> sources;
  for (const StratumPtr& stratum : locus.strata) {
    const System variety{stratum->equations, stratum->variables()};
    if (std::ranges::none_of(walls, [&](const Polynomial& wall) {
          return VanishesOnLargestPart(variety, stratum->dimension(), wall, setting);
        }))
      sources.push_back(SlicesOf(variety, stratum->dimension(), setting));
  }
  std::vector<const IntegerPolynomial*> taken;
  for (const AlgebraicPointPtr& point : locus.points) {
    const ParametrizedPoint& exact = AsParametrized(*point);
    if (std::ranges::count(taken, &exact.Minimal()) > 0) continue;
    taken.push_back(&exact.Minimal());
    if (ZeroAmong({point}, walls, setting).empty()) sources.push_back(ConjugatesOf(exact));
  }
  return sources;
}

Polynomial LeastThrough(std::vector<PointSources> sources, const System& variety,
                        std::size_t dimension, const SolverSetting& setting) {
  Interpolation interpolation(variety.unknowns, AllOf(std::move(sources)),
                              DrawsFor(variety.equations, setting), setting.context);
  for (;;) {
    Polynomials candidates = interpolation.Next();
    std::ranges::stable_sort(candidates, {}, [](const Polynomial& f) {
      return static_cast<slong>(f.TermCount()) * (f.Bits() + 8);
    });
    for (const Polynomial& candidate : candidates) {
      if (!VanishesOnLargestPart(variety, dimension, candidate, setting)) return candidate;
    }
  }
}

}  // namespace

bool VanishesOnLargestPart(const System& variety, std::size_t dimension,
                           const Polynomial& polynomial, const SolverSetting& setting) {
  return std::cmp_equal(DimensionOf(variety.With({polynomial}), setting), dimension);
}

Polynomials WallsHolding(const Locus& locus, const Polynomials& walls, const Irreducible& variety,
                         std::size_t variables, const SolverSetting& setting) {
  Polynomials chosen;
  // A boundary is on its stratum's variety, as a rule, and so on the same wall.
  for (const Locus& wanted : {locus, AllWithin(locus)}) {
    std::vector<PointSources> sources = Uncovered(wanted, Joined(walls, chosen), setting);
    if (sources.empty()) continue;
    chosen = Joined(chosen, LeastThrough(std::move(sources), {variety.equations, variables},
                                         variety.dimension, setting)
                                .IrreducibleFactors());
  }
  return chosen;
}

}  // namespace roadmap
