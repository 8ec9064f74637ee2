// The clearances of a path on a formula.
#pragma once

#include <vector>

#include "engine/answers/answers.h"
#include "engine/polyline/indexed_formula.h"

namespace roadmap::polyline {

/// One for each clause that must hold and is no equation: the least of its height (clause_list.h)
/// at the points. So `0 < x < 1` has two, and a line with "or" has one. @pre There is a point.
std::vector<PathAnswer::Clearance> ClearancesAt(const IndexedFormula& indexed,
                                                const std::vector<std::vector<Rational>>& points,
                                                const Context& context);

}  // namespace roadmap::polyline
