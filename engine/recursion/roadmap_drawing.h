// A roadmap as a picture: its arcs, and its critical and singular points.
#pragma once

#include "engine/recursion/region_roadmap.h"

namespace roadmap {

/// @pre It was built with `Detail::kWhole`.
Drawing DrawRoadmap(const RegionRoadmap& built, const SolverSetting& setting);

}  // namespace roadmap
