// Paths on a region, from certified steps to text, for the methods that work with polynomials.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/method/method.h"
#include "engine/points/proved_text.h"
#include "engine/steps/walkway.h"

namespace roadmap {

/// A singular point that a path passes through. No step reaches it, so the walkways on either side
/// end beside it.
struct Crossing {
  PointPtr point;
  std::function<Coordinates(const Rounding&)> text;
  Rational gap;  ///< Those ends are nearer than this, and so are the curves that join them to it.
};

/// One part of a path: a walkway, or else a crossing.
struct Stretch {
  Walkway way = {};
  std::optional<Crossing> crossing = {};
};

/// The two ends of a path, as placed on a region.
class PathEnds {
 public:
  /// The region, the sites and the setting must outlive it.
  PathEnds(const Region& region, const PathQuestion& question, Others others,
           const SolverSetting& setting);

  const Placement& placement(std::size_t end) const { return *placements_[end]; }
  /// The end itself or, from the boundary, a point beside it. Null if the end is not regular.
  const PointPtr& inside(std::size_t end) const { return inside_[end]; }

  /// The answer if signs or a direct path give it, for which the region need not be smooth.
  /// @pre Any rivals of an end lie on its component.
  std::optional<FactorPath> AtOnce() const;
  FactorPath NotConnected(bool is_proved) const;
  /// Shortens the walkways, and writes their points. It is proved if it has no crossing.
  FactorPath Along(std::vector<Stretch> stretches) const;

 private:
  bool AreAsOne() const;
  /// The line of a strict inequality with a wall that has another sign at each end.
  std::optional<std::size_t> LineBetween() const;

  const Region& region_;
  std::optional<Rational> step_;
  const SolverSetting& setting_;
  std::vector<const Placement*> placements_;
  std::vector<PointPtr> inside_;
  std::vector<PlacedPart> parts_;
};

/// `FactorMethod::Place`, for a factor that is a region.
PlacedPart PlaceOnRegion(const Factor& factor, const Site& site, const SolverSetting& setting);

/// How far a point on a closed boundary steps inward: short enough to be no detour, and long enough
/// for doubles to see.
inline constexpr double kInwardReach = 0x1p-16;

}  // namespace roadmap
