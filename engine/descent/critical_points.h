// The critical points of a routing function in the set, with their indices.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/descent/routing_function.h"
#include "engine/solve/algebraic_point.h"

namespace roadmap {

struct CriticalPoint {
  Box box;         ///< In (x, λ, μ). It holds one solution of the critical system.
  slong bits = 0;  ///< The precision at which that, and the index, can be proved.
  std::size_t index = 0;
};

/// The Hessian of φ at a critical point, in a chart.
struct Curvature {
  Indices pivots;
  std::size_t index = 0;
  std::vector<Float> steepest;  ///< If the index is positive, φ is concave in this direction.
};

/// Nothing unless the index is proved from an enclosure at `bits`.
std::optional<Curvature> CurvatureAt(const RoutingFunction& routing, const RefinablePoint& point,
                                     slong bits);

PointPtr PointOf(const RoutingFunction& routing, const CriticalPoint& critical);

/// Those of these real solutions of the critical system that are in the set, from the lowest up.
/// @throws UnluckyDraw if one is degenerate.
std::vector<CriticalPoint> Classified(const RoutingFunction& routing,
                                      const std::vector<AlgebraicPointPtr>& solutions,
                                      Context& context);

/// All of them, from the lowest up. @throws UnluckyDraw if φ is not Morse.
std::vector<CriticalPoint> FindCriticalPoints(const RoutingFunction& routing,
                                              const SolverSetting& setting);

}  // namespace roadmap
