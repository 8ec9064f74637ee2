#include "engine/gluing/glued_set.h"

#include <utility>

#include "engine/geometry/redraw.h"
#include "engine/gluing/exact_points.h"
#include "engine/runtime/partition.h"

namespace roadmap {

GluedSet GluedSet::Of(const Region& region, const SolverSetting& setting,
                      const std::optional<Polynomials>& equations) {
  return WithRedraws([&](int draw) {
    SolverSetting own = setting;
    own.random = own.random.Fork(draw);
    Stratifier stratifier(region, own);
    own.context.Report("strata");
    Strata strata(stratifier.LocusOf(equations.value_or(region.equations())));
    own.context.Report("seams");
    std::vector<Seam> seams = FindSeams(region, strata, stratifier, own);
    return GluedSet(region, std::move(strata), std::move(seams));
  });
}

GluedSet::GluedSet(const Region& whole, Strata all_strata, std::vector<Seam> all_seams)
    : region(whole), strata(std::move(all_strata)), seams(std::move(all_seams)) {
  Partition classes(strata.nodes());
  for (const Seam& seam : seams) classes.Join(seam.nodes[0], seam.nodes[1]);
  labels = classes.Labels();
  for (std::size_t node = 0; node < labels.size(); ++node) {
    if (labels[node] == largest.size()) largest.push_back(node);
    std::size_t& best = largest[labels[node]];
    if (strata.DimensionOf(node) > strata.DimensionOf(best)) best = node;
  }
}

NodePoint GluedSet::Locate(const Placement& placement, const SolverSetting& setting) const {
  const Placement exact = MadeExact(region, placement, setting);
  return {exact.point, strata.Locate(strata.whole(), exact, setting)};
}

}  // namespace roadmap
