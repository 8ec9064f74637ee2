// Rechecks a skeleton that was read from a file.
//
// Its steps are proved again in Arb. Links and singular points have no certificate of their own,
// nor has a component whose trails fall apart. If there is one of these, the recursion runs again
// with other random choices, through a point of each piece, and must give the same components.
#pragma once

#include "engine/answers/answers.h"
#include "engine/recursion/skeleton.h"
#include "engine/solve/traced_system.h"

namespace roadmap {

/// The skeleton lies on `reduced`. @throws Error of kind kBadInput, naming the fault.
void Recheck(const Skeleton& skeleton, const Region& region, const Region& reduced,
             std::size_t components, Verification& report, const SolverSetting& setting);

}  // namespace roadmap
