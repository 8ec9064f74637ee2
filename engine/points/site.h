// A *site* is a point that a user named, on its way onto the set: the point as given, and its
// *snap*, which is how far it may move. `point b near (1.0002, 0)` is a site with a snap of about
// 0.002.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/answers/answers.h"
#include "engine/geometry/axes.h"
#include "engine/problem/problem.h"
#include "engine/runtime/error.h"

namespace roadmap {

struct Placement;

/// For one thread at a time.
struct Site {
  NamedPoint given;
  Rational snap;
  /// What `PlaceIn` found, so that each method that is tried on a factor does not place it again.
  mutable std::shared_ptr<const Placement> placement = {};
};

/// A site as it came to lie in one factor of the set.
struct PlacedPart {
  Coordinates coordinates;
  Ball moved;
  std::size_t component = 0;
  bool is_proved = true;  ///< Finding the nearest point took no random prime.
};

/// @throws Error of kind kBadInput if there is none.
const NamedPoint& PointNamed(const std::vector<NamedPoint>& points, std::string_view name);

/// The snap defaults to (1 + the point's norm)/1000.
Site SiteOf(const NamedPoint& given, const std::optional<Rational>& snap);
/// A printed point, given back as `near`.
Site SiteOf(const std::string& name, const Coordinates& printed, const Axes& axes);
/// The part of a site on some of the axes, which have these variables.
Site Restricted(const Site& site, const Indices& axes, const Indices& variables);

/// Enough bits to tell the distance between a given point and its projection.
slong BitsFor(const NamedPoint& given);
/// To three digits.
std::string DistanceText(const Ball& distance);
std::string SnapText(const Site& site);

/// @throws Error of kind kBadInput if the site moved further than its snap.
void RequireWithinSnap(const Site& site, const Ball& moved);
/// For a site that is equally near two components, or all but.
Error TooCloseToTell(const Site& site);
Error PointNotResolved(const NamedPoint& given);

}  // namespace roadmap
