// The way out of a point that steps cannot start from: a critical point, or one on a wall.
//
// A *ray* moves the free coordinates in a straight line. If the tangents over a box keep a path
// that starts well inside it from leaving, then by Picard's argument the path exists and stays
// there, so signs of derivatives over the box hold along it.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/certify/chart.h"
#include "engine/geometry/region.h"

namespace roadmap {

/// It ends where the free coordinates are origin ± offset. The origin is all but the start's own.
struct Ray {
  slong bits = 0;
  Indices pivots;
  std::vector<Float> origin;
  std::vector<Float> offset;
};

struct Sweep {
  Box hull;       ///< Holds both halves of the ray.
  Box direction;  ///< Holds the forward velocity and the opposite of the backward one, in the
                  ///< chart.
  Box velocity;   ///< The same in space.
};

/// Nothing unless the ray is proved to exist.
std::optional<Sweep> SweepOf(const Region& region, const Box& start, const Ray& ray);
PointPtr EndOf(const Region& region, const Box& start, const Ray& ray, const Sweep& sweep,
               bool forward);

/// Shortens a ray, and raises its precision, until it `works`. @throws UnluckyDraw if none does.
Ray ShortenedRay(const Region& region, const RefinablePoint& start, const Indices& pivots,
                 const std::vector<Float>& direction, slong bits, Float reach,
                 const std::function<bool(const Ray&)>& works);

/// A point on no wall, within `reach` of `start` and joined to it in the set. Null if the gradients
/// of the equations and the `active` inequalities are dependent. @pre Those vanish at the start,
/// and all others are positive or, with ≠, not zero.
PointPtr StepInward(const Region& region, const RefinablePoint& start, const Polynomials& active,
                    const Polynomials& others, const Float& reach);

}  // namespace roadmap
