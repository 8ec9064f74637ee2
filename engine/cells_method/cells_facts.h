// The dimension of each component, and whether it is bounded, as its cells show them.
//
// A component holds the cells of its flood that are inside the set, and lies within all cells of
// that flood. Each fact is known where those two agree: the lone point of x²·(x - 1) ≥ 0 has only a
// cell without width, and the rest has an inside cell that is infinite.
#pragma once

#include <vector>

#include "engine/answers/answers.h"
#include "engine/cells/cells.h"

namespace roadmap {

std::vector<ComponentFacts> FactsOfCells(const Cells& cells);

}  // namespace roadmap
