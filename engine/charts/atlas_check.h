// The second proof of a count by charts.
#pragma once

#include "engine/answers/answers.h"
#include "engine/charts/atlas.h"

namespace roadmap::charts {

/// Proves again that the atlas has exactly the components of the formula, and that its labels are
/// right. For each piece:
///
/// 1. The root holds the set, dry leaves miss it, and each wet leaf is under a true claim. So every
///    component holds an anchor.
/// 2. Wet neighbours have one label. So the label is constant on each component.
/// 3. The anchors are in the piece, each has a label, and those of one label are linked.
///
/// It adds to the report's `boxes`, `edges` (links) and `steps` (strides).
/// @throws Error of kind kBadInput that names a claim that fails.
void CheckAtlas(const Formula& formula, const Atlas& atlas, Verification& report, Context& context);

}  // namespace roadmap::charts
