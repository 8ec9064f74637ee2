// Solving where some polynomials are not all zero.
//
// "The minors m_1, ..., m_k do not all vanish" is written as one equation t·g = 1, where the guard
// g is a random combination of them. An unlucky g also vanishes at a solution where they do not,
// and that solution is lost: for m = (x, y), the guard x - y hides (1, 1). So before a guarded
// system is solved, a second guard h asks whether there is a solution with g = 0 and h ≠ 0, and if
// so takes the place of g. It comes from a hash of the whole system, so that no part of the input
// can aim at it. A solution is then lost only if both vanish there, which is far less likely than a
// bad prime.
#pragma once

#include "engine/solve/traced_system.h"

namespace roadmap {

/// A first guard for these polynomials. It depends on them and on the seed alone.
Guard DrawGuard(Polynomials polynomials, const SolverSetting& setting);

/// The solutions that the system's guard hides and `other` does not.
System HiddenByGuard(const System& system, const Polynomial& other);

/// The system with a guard that hides no solution, and is no longer marked as one to check. For a
/// curve, pass `dimension` 1: its guard may hide points, but no whole branch. A system of higher
/// dimension comes back as one of higher dimension.
System WithCheckedGuard(System system, const SolverSetting& setting, int dimension = 0);

}  // namespace roadmap
