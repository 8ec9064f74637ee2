// Convex solids, and the gaps between them.
//
// A solid is a *core* thickened by a ball of radius `round`. The core is the hull of vertices, or
// else a box thickened by a disc about z: a point for a sphere, a segment for a capsule, a segment
// and a disc for a cylinder.
//
// The iteration of Gilbert, Johnson and Keerthi ("A fast procedure for computing the distance
// between complex objects in three-dimensional space") only finds witnesses. Whether or not it
// converges, its direction bounds the gap from below, and its points bound it from above.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <vector>

#include "engine/robot/space.h"

namespace roadmap::robots {

struct Solid {
  Placement pose = kUnmoved;  ///< In its body.
  Vec half = {};              ///< Half the box's lengths. A hull's box encloses it.
  Vec middle = {};            ///< Of the box; zero but for hulls.
  double disc = 0;
  double round = 0;
  std::shared_ptr<const std::vector<Vec>> vertices = nullptr;
  std::size_t body = 0;
  std::size_t owner = 0;  ///< The link or object.

  bool IsBall() const { return !vertices && disc == 0 && Dot(half, half) == 0; }
  /// A ball that holds the solid, in its body's coordinates.
  Vec Centre() const { return pose.Outer(middle); }
  double Radius() const;
};

/// @pre There is a vertex.
Solid HullOf(std::vector<Vec> vertices);

/// A solid whose own frame stands at `at`.
struct Placed {
  const Solid& solid;
  Placement at;

  /// The largest product of `direction` with a point of the core.
  double Extent(const Vec& direction) const;
};

/// The distance from a point in the solid's own frame, negative inside. It is convex in the point,
/// and `normal` becomes its gradient. @pre The solid is no hull.
double SignedDistance(const Solid& solid, const Vec& point, Vec* normal = nullptr);

/// Both bounds are up to rounding, and `most` bounds the gap only where that is positive.
struct Gap {
  double least = 0;
  double most = 0;
  Vec direction = {};  ///< A unit vector from the second solid to the first, which shows `least`.
  /// The first solid's nearest point, if it is a hull, as a mean of its vertices.
  std::array<std::size_t, 4> vertices = {};
  std::array<double, 4> weights = {};
};
Gap GapBetween(const Placed& a, const Placed& b);

/// Whether the solids are at most `margin` apart even if each distance is wrong by `slack`.
bool SurelyCollide(const Placed& a, const Placed& b, double margin, double slack);

/// An estimate of the gap, or of minus the least shift that parts the solids.
double SignedGap(const Placed& a, const Placed& b);

}  // namespace roadmap::robots
