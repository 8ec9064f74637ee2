// The second proof of a count by cells, in Arb.
#pragma once

#include "engine/answers/answers.h"
#include "engine/cells/cells.h"

namespace roadmap {

/// Proves again that `cells` has exactly the components of `formula`, none missing and none counted
/// twice, and that its labels are right. It fills in `components`, `boxes` and `steps`.
/// @throws Error of kind kBadInput that names the first claim that fails.
Verification CheckCells(const Formula& formula, const Cells& cells, Context& context);

}  // namespace roadmap
