// Checks a glued set that was read from a file.
#pragma once

#include "engine/gluing/glued_set.h"
#include "engine/method/method.h"

namespace roadmap {

/// Proves each graph again, that each stratum and point lies in the region, and each seam. That no
/// cell or seam is missing has no certificate, so the region is also solved again with other random
/// choices, and must have the same components. `equations` are as for `GluedSet::Of`.
/// @throws Error of kind kBadInput, naming the fault.
void Recheck(const GluedSet& set, const std::optional<Polynomials>& equations, Verification& report,
             const SolverSetting& setting);

}  // namespace roadmap
