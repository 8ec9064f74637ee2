// From a roadmap to its skeleton.
//
// The top curve is kept whole, since it passes near most points. Arcs in fibers are added only
// where they join two of its pieces, and not even then if chords do that. So a job whose fibers
// other processes explored seldom has to explore one again.
#pragma once

#include "engine/recursion/region_roadmap.h"
#include "engine/recursion/skeleton.h"

namespace roadmap {

/// On the reduced region. An arc that no steps follow is left out.
Skeleton SkeletonOf(const RegionRoadmap& built, const Census& census, const SolverSetting& setting);

}  // namespace roadmap
