// The shortest vector that meets linear constraints, in floating point. It proves nothing.
#pragma once

#include <optional>
#include <vector>

#include "engine/formula/range.h"

namespace roadmap::polyline {

/// normal·z ≥ bound, or = bound.
struct Plane {
  std::vector<double> normal;  ///< Of length 1.
  double bound = 0;
  bool is_equation = false;
};

/// The plane value + gradient·z ≥ 0, from the middles. Nothing if the gradient is 0 or unbounded.
std::optional<Plane> TangentPlane(const Float& value, const std::vector<Range>& gradient);

/// By an active set. Nothing if the planes seem to leave no point.
std::optional<std::vector<double>> LeastMove(const std::vector<Plane>& planes, std::size_t size);

}  // namespace roadmap::polyline
