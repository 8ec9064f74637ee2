// The real points of a system whose complex solutions may be infinitely many.
//
// The ideal I is taken apart by the rank of its Jacobian matrix. If r is the largest size of a
// minor that is not in I, then where the rank is r the zero set is smooth of dimension n - r, and a
// real point there that is nearest to a centre is a critical point of the distance. The rest is the
// zero set of I and those minors, a larger ideal, so the process ends. No radical is needed.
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

/// Disjoint finite sets of solutions, whose real points meet every component of the real ones.
/// The last holds the isolated solutions that remain when the smooth pieces are taken away.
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
