#include "engine/descent/falling_ray.h"

namespace roadmap {

std::optional<RayEnds> ProveFalling(const RoutingFunction& routing, const RefinablePoint& start,
                                    const Ray& ray) {
  const WorkingPrecision precision(ray.bits + 32);
  const Box& box = start.Enclosure(ray.bits);
  const std::optional<Sweep> sweep = SweepOf(routing.region, box, ray);
  // A wall that may vanish on the hull makes the Hessian infinite.
  const auto slope =
      sweep ? SlopeAt(routing, sweep->hull, ray.pivots, {sweep->direction}) : std::nullopt;
  if (!slope || slope->hessian[0][0].Sign() != -1) return std::nullopt;
  return RayEnds{EndOf(routing.region, box, ray, *sweep, true),
                 EndOf(routing.region, box, ray, *sweep, false)};
}

std::pair<Ray, RayEnds> FallingRay(const RoutingFunction& routing, const RefinablePoint& start,
                                   const Indices& pivots, const std::vector<Float>& direction,
                                   slong bits, Float reach) {
  std::optional<RayEnds> ends;
  int proved = 0;
  // The longest ray that works is at the edge of what boxes can prove; the next leaves room.
  const auto works = [&](const Ray& ray) {
    ends = ProveFalling(routing, start, ray);
    return ends && ++proved == 2;
  };
  Ray ray = ShortenedRay(routing.region, start, pivots, direction, bits, std::move(reach), works);
  return {std::move(ray), std::move(*ends)};
}

}  // namespace roadmap
