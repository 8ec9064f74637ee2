// The second proof of a count by cells, in Arb. It takes the boxes, their labels, the links and the
// contacts as claims, and shows that
//
//  1. the first box holds the set;
//  2. leaves that a path can pass between have one label, and each label has a point of the set;
//  3. every leaf is outside, or in a contact's ball, or rising, or joined to its label's point.
//
// By 2 there are at least as many components as labels, and by 3 at most as many. With the search
// it shares the exact rewriting of the formula, the tree's definition, and the proofs of bounds and
// cones, which are in Arb already.
#pragma once

#include "engine/answers/answers.h"
#include "engine/cells/cells.h"

namespace roadmap {

/// Proves again that `cells` has exactly the components of `formula`, none missing and none counted
/// twice, and that its labels are right. It fills in `components`, `boxes` and `steps`.
/// @throws Error of kind kBadInput that names the first claim that fails.
Verification CheckCells(const Formula& formula, const Cells& cells, Context& context);

}  // namespace roadmap
