// Places a site on a glued set that has more equations than its codimension.
//
// No point of such a set is regular for its own equations, so `PlaceIn` would solve for the nearest
// one exactly. The strata know better equations. If one single point, or one cell, is all of the
// set that comes as near to the site as that point or the site's foot on the cell, the site is
// there.
#pragma once

#include <optional>

#include "engine/gluing/glued_set.h"

namespace roadmap {

/// Nothing if that is not proved, or the site may be on the set as it is.
std::optional<NodePoint> QuickPlacement(const GluedSet& set, const Site& site,
                                        const SolverSetting& setting);

}  // namespace roadmap
