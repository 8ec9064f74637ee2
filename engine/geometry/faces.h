// The *faces* of a region: for each choice of closed inequalities, the *active* ones, the points at
// which just those vanish. The square 0 <= x, y <= 1 has nine: its inside, four sides and four
// corners.
#pragma once

#include <functional>
#include <optional>

#include "engine/geometry/region.h"
#include "engine/solve/algebraic_point.h"

namespace roadmap {

/// Gives `visit` the active conditions of each face and their zeros with the equations, until it
/// returns true. It passes over choices that have no complex zero, but for the empty one.
bool VisitFaces(const Region& region, const SolverSetting& setting,
                const std::function<bool(const Indices& active, const System& zeros)>& visit);

/// `locus` with a further variable for the reciprocal of each inequality that is not active.
System WithOthersNonzero(System locus, const Region& region, const Indices& active);
/// Whether a real solution of such a system meets those inequalities.
bool MeetsOthers(const AlgebraicPoint& point, const Region& region, const Indices& active);

/// Whether there are several equations, and more than the codimension of their complex zeros. The
/// gradients are then dependent all over a part of those, which is far cheaper to see this way.
bool HasSurplusEquations(const Region& region, const SolverSetting& setting);

/// Looks for a real point of the set at which the gradients of the equations, and of the closed
/// inequalities that vanish there, are dependent. Returns the lines of those inequalities, which
/// are none at a singular point of the equations. If there is no such point, the set is a manifold
/// with corners, and has the components of its open part.
std::optional<Indices> FindDependence(const Region& region, const SolverSetting& setting);

}  // namespace roadmap
