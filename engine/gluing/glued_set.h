// A region's strata with their seams, and so its components.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/gluing/seams.h"

namespace roadmap {

/// A point, with a node that holds it.
struct NodePoint {
  PointPtr point;
  std::size_t node;
};

struct GluedSet {
  /// The region must outlive the result. `equations` may add to its own, if they hold at all of its
  /// real points.
  static GluedSet Of(const Region& region, const SolverSetting& setting,
                     const std::optional<Polynomials>& equations = std::nullopt);
  GluedSet(const Region& whole, Strata all_strata, std::vector<Seam> all_seams);

  std::size_t components() const { return largest.size(); }
  /// Where a placed site lies, and an exact point of that node that is the site's or all but.
  NodePoint Locate(const Placement& placement, const SolverSetting& setting) const;

  std::size_t ComponentAt(const Placement& placement, const SolverSetting& setting) const {
    return labels[Locate(placement, setting).node];
  }

  const Region& region;
  Strata strata;
  std::vector<Seam> seams;
  Indices labels;   ///< The component of each node.
  Indices largest;  ///< For each component, a node of the highest dimension.
};

}  // namespace roadmap
