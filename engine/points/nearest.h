// The points of a region that are nearest to a given one.
//
// Read each inequality as if it were closed, and leave out those with ≠. A nearest point of that
// closed set is a local minimum of the distance on its *stratum*: the zeros of the equations and of
// the walls that vanish at it. So each stratum that comes near is searched for all of its critical
// points, by interval Newton where that succeeds and exactly otherwise, and these are compared.
// Distance is measured in the variables, and so along the chord of each angle.
#pragma once

#include <optional>
#include <vector>

#include "engine/geometry/region.h"
#include "engine/problem/problem.h"
#include "engine/solve/parametrized_point.h"

namespace roadmap {

struct NearPoint {
  PointPtr point;
  Indices walls = {};  ///< Those that vanish at it.
  /// The index of a strict inequality that is zero at it, so that it is not in the region.
  std::optional<std::size_t> edge = {};
};

struct NearestPoints {
  /// The nearest, and after it any that are not proved to be further. Each connected piece of
  /// equally near points has one. None if no point is within the radius.
  std::vector<NearPoint> points;
  bool is_proved = true;  ///< No stratum was solved exactly, which rests on random primes.
};

/// If the region has further variables than the given point, they do not count in the distance, and
/// the points are found exactly. Each value of the others must have finitely many points above it.
NearestPoints FindNearest(const Region& region, const NamedPoint& given, const Float& radius,
                          const SolverSetting& setting);

/// @pre The value is not zero at the point.
int NonzeroSign(const Polynomial& value, const RefinablePoint& point);

/// The walls that vanish at a point of the exact route. That one does rests on random primes.
Indices WallsThrough(const Region& region, const ParametrizedPoint& point,
                     const SolverSetting& setting);

}  // namespace roadmap
