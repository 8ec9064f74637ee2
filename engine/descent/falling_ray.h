// The way down from a critical point of the routing function φ, where it has no slope to follow.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "engine/descent/routing_function.h"
#include "engine/steps/ray.h"

namespace roadmap {

struct RayEnds {
  PointPtr forward;
  PointPtr backward;
};

/// The ends, if φ is proved strictly concave along the ray. From a critical point both halves then
/// fall; if its index is 1, they fall into its two different sides.
std::optional<RayEnds> ProveFalling(const RoutingFunction& routing, const RefinablePoint& start,
                                    const Ray& ray);

/// A ray for `ProveFalling` along `direction`, no longer than `reach`.
/// @pre φ is strictly concave at the start in that direction of the chart.
std::pair<Ray, RayEnds> FallingRay(const RoutingFunction& routing, const RefinablePoint& start,
                                   const Indices& pivots, const std::vector<Float>& direction,
                                   slong bits, Float reach);

}  // namespace roadmap
