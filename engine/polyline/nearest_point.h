// The point of a formula's set that is nearest to a site outside it.
//
// Floating point guesses it, and an anchor (magnifier.h) proves that the set has a point there, at
// some distance r. The true nearest point is then within r of the site. That ball is cut into
// boxes, and those that miss the set are dropped, until the hull of the rest has an anchor. So the
// component is proved, and the coordinates are those of a local minimum of the distance on it.
#pragma once

#include "engine/points/site.h"
#include "engine/polyline/magnifier.h"

namespace roadmap::polyline {

/// A narrow box that holds it, at the working precision. `centre` is the site on the axes.
/// @throws Error as `PlaceOnFormula` does.
Ranges NearestPoint(Magnifier& magnifier, const Ranges& centre, const Site& site,
                    const Context& context);

Ball DistanceBetween(const Ranges& a, const Ranges& b);

/// For a clause that is false at an exact site, or all over the snap of another.
Error BrokenClause(const Formula& formula, Clauses clause, const Site& site);

}  // namespace roadmap::polyline
