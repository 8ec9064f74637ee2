// The picture of a count by charts.
#pragma once

#include "engine/charts/atlas.h"
#include "engine/method/method.h"

namespace roadmap::charts {

/// Its lines are the links, and its marks the anchors of the parts. The sketch is a mesh of short
/// walks between neighbouring boxes.
Drawing DrawAtlas(const Atlas& atlas, Context& context);

}  // namespace roadmap::charts
