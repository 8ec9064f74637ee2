// The picture of a count by cells: the outline of each component, traced on a grid. It proves
// nothing, and a component that slips through the grid is shown by its sample alone.
//
// With three variables it is a stack of slices across the third. With more, the others are fixed.
#pragma once

#include <vector>

#include "engine/cells/cells.h"
#include "engine/method/method.h"
#include "engine/polyline/segment_prover.h"

namespace roadmap {

/// Closed lines, with the component on their left. The view holds the `landmarks`, and variables
/// after the third have the values of the first of them. @pre There is one.
std::vector<Picture::Line> OutlinesOf(const polyline::IndexedFormula& indexed, const Cells& cells,
                                      const std::vector<polyline::Point>& landmarks,
                                      Context& context);

}  // namespace roadmap
