// Puts a site on a region, at the region's nearest point, or says which constraint it breaks.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/geometry/region.h"
#include "engine/points/site.h"
#include "engine/solve/algebraic_point.h"

namespace roadmap {

/// An exact point of a region, with what is known of the region there.
struct Placement {
  PointPtr point;
  std::optional<NamedPoint> unmoved = {};  ///< The point as given, if it did not move.
  Indices walls = {};                      ///< Those that vanish at it.
  Indices active = {};                     ///< The closed inequalities that vanish at it.
  bool is_regular = false;  ///< Their gradients and the equations' are proved independent there.
  bool is_proved = true;    ///< No random prime was needed to find it.
  /// Other points of the region that may be as near to the site.
  std::vector<Placement> rivals = {};
};

/// It is kept in the site, which must be placed on no other region.
/// @throws Error of kind kBadInput if the nearest point is further than the snap, or if the site is
/// nearer to the edge of a strict inequality than to any point of the region.
const Placement& PlaceIn(const Region& region, const Site& site, const SolverSetting& setting);

/// The same for each, on all threads.
void PlaceAll(const Region& region, std::span<const Site> sites, const SolverSetting& setting);
/// A placed site on a region with the same points and walls, but other equations.
Site MovedTo(const Region& region, const Site& site, const Context& context);

/// @pre The point is in the region, and came from the exact route.
Placement PlacementOf(const Region& region, const AlgebraicPointPtr& point,
                      const SolverSetting& setting);

/// @throws Error of kind kBadInput if a point that was given as exact breaks the condition.
void RequireMet(const Condition& condition, const NamedPoint& point);

/// The component of a site. @throws Error of kind kBadInput if a rival lies on another.
std::size_t CommonLabel(const Site& site, const Placement& placement,
                        const std::function<std::size_t(const Placement&)>& label);

/// The region with the placement's active inequalities as equations.
Region BoundaryAt(const Region& region, const Placement& placement);

/// The point itself or, from the boundary, one within `reach` that is joined to it. Null if the
/// placement is not regular.
PointPtr Interior(const Region& region, const Placement& placement, const Float& reach);

/// Whether the polynomials all vanish at the point. "Yes" may rest on random primes.
/// @pre The point did not move, or came from the exact route.
bool AllVanishAt(const Placement& placement, const Polynomials& polynomials,
                 const SolverSetting& setting);

}  // namespace roadmap
