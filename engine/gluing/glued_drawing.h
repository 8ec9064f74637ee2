// A glued set as a picture: the graph and the sketch of each stratum, and its single points.
#pragma once

#include <vector>

#include "engine/gluing/glued_path.h"

namespace roadmap {

Drawing DrawGluedSet(const GluedSet& set, const std::vector<NodePoint>& named,
                     const SolverSetting& setting);

}  // namespace roadmap
