// A step of any length, cut at the critical values: RoadmapRec in section 4.1 of Safey El Din and
// Schost, "A nearly optimal algorithm for deciding connectivity queries in smooth and bounded real
// algebraic sets".
//
// Let W be the polar variety of index i, and K its singular points and the critical points of φ_1
// on it. If K is finite, then W and the fibers of (φ_1, ..., φ_(i-1)) through K and the landmarks
// meet each component in a connected set. That is the connectivity theorem of their "A baby
// steps/giant steps Monte Carlo algorithm for computing roadmaps in smooth compact real
// hypersurfaces", and for a proper φ_1 of Prébet, Safey El Din and Schost. The points at which W
// meets the fibers, also checked to be finitely many, are landmarks of both. Only real points are
// cut through.
#pragma once

#include "engine/recursion/subproblem.h"

namespace roadmap {

/// The first child is the polar variety. @throws UnluckyDraw
StepResult TakeCriticalStep(const Subproblem& problem, Bases& bases, const SolverSetting& setting);

}  // namespace roadmap
