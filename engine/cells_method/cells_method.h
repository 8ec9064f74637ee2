// The method of cells behind the common interface: counts by subdivision (cells/cells.h), and paths
// by search and flood (docs/paths.md). It takes any formula, and its answers rest on no prime.
#pragma once

#include "engine/method/method.h"

namespace roadmap {

const FactorMethod& CellsMethod();

}  // namespace roadmap
