// Points of a region as text that is proved to name their component: given back as `near`, it lands
// there. If the text is within e of the point, then its nearest point in the region is within 2e,
// so it is enough that all of the region within 2e is joined to the point.
#pragma once

#include <vector>

#include "engine/points/placement.h"
#include "engine/points/point_text.h"

namespace roadmap {

/// For a regular point that is on no wall.
Coordinates TextInCell(const Region& region, const RefinablePoint& point,
                       const Rounding& rounding = {});
/// The same for many, which must be safe to share between threads.
std::vector<Coordinates> TextsInCells(const Region& region, const std::vector<PointPtr>& points,
                                      const std::vector<Rounding>& roundings, Context& context);

/// What is known of the components beside a point's own.
enum class Others : std::uint8_t { kMayExist, kNone };

/// For any point. At a singular one this may solve a system, unless the point has a short decimal
/// form or there is no other component.
Coordinates TextOf(const Region& region, const Placement& placement, const Rounding& rounding,
                   Others others, const SolverSetting& setting);

/// How far a site moved. @throws Error of kind kBadInput if that is further than its snap.
PlacedPart MovedPart(const Region& region, const Site& site, const Placement& placement);
/// The same with its text, in which its angles keep their whole turns.
PlacedPart PartOf(const Region& region, const Site& site, const Placement& placement, Others others,
                  const SolverSetting& setting);

}  // namespace roadmap
