// A roadmap of any region, as a *network*: a glued set whose strata are curves.
//
// It starts from the region's own curves and single points and, on each larger stratum, the polar
// curve of φ and a linear form ℓ (polar_curve.h), which holds a lowest point of every cell. Where
// two components of the network lie in one of the region, a fiber ℓ = c that joins them is looked
// for, and its own network is added, as in Canny's recursion. Fibers between critical values are
// tried first, and then those at them.
//
// The result does not rest on that search: it is glued, and has as many components as the region.
#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "engine/gluing/glued_set.h"

namespace roadmap {

struct Network {
  GluedSet curves;
  Indices components;  ///< For each of its own, the region's.
  /// Of each curve in the recursion.
  std::map<const Stratum*, std::size_t> depths;
  /// For each point that it was to pass through, that point or one a rounding error away.
  std::vector<NodePoint> through;
};

/// @pre The placements are on the set's region.
Network NetworkOf(const GluedSet& set, const std::vector<const Placement*>& through,
                  const SolverSetting& setting);

}  // namespace roadmap
