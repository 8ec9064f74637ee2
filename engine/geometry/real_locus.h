// The real points of a system whose complex solutions may be infinitely many.
//
// The solutions are taken apart into irreducible parts (varieties/decomposition.h). Where a part's
// local equations have independent gradients it is smooth, and a real point there that is nearest
// to a centre is a critical point of the distance. The rest of the part has a lower dimension, so
// the process ends. Only the minors of those few equations are ever expanded.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/solve/finite_solver.h"

namespace roadmap {

/// The real solutions if they are finitely many, and nothing otherwise.
/// @pre The system has no auxiliary variable.
std::optional<std::vector<AlgebraicPointPtr>> RealPointsIfFinite(const System& system,
                                                                 const SolverSetting& setting);

/// Finite sets of solutions, whose real points meet every component of the real ones.
/// @pre The system has no auxiliary variable.
std::vector<Solutions> PointsOnEachComponent(const System& system, const SolverSetting& setting);

/// Whether there is a real solution that `counts`, which must be constant on each component.
/// @pre The system has no auxiliary variable.
bool HasRealPoint(const System& system, const SolverSetting& setting,
                  const std::function<bool(const AlgebraicPoint&)>& counts);

/// Real solutions, from the exact route, among which are all local extrema of `function` on the
/// real ones. @pre The system has no auxiliary variable.
/// @throws UnluckyDraw if the function has infinitely many critical points.
std::vector<AlgebraicPointPtr> LocalExtrema(const System& system, const Polynomial& function,
                                            const SolverSetting& setting);

}  // namespace roadmap
