// Sites on a set with equations.
#pragma once

#include "engine/charts/pieces.h"
#include "engine/polyline/formula_point.h"

namespace roadmap::charts {

/// As `PlaceOnFormula`, which sees the formula as it was written. Where that cannot tell, the
/// pieces may: a site within rounding of a post, as printed points are, or beside an isolated
/// solution. The enclosure then holds the nearest point.
polyline::FormulaPoint PlaceOnPieces(const polyline::IndexedFormula& indexed, const Pieces& pieces,
                                     const Axes& axes, const Site& site, const Context& context);

}  // namespace roadmap::charts
