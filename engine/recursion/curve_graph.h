// From a real curve and marked points on it to the arcs that join them.
//
// Every component of the curve has a mark. If there are levels, the marks include every critical
// point of a height function, so the height is monotone on each arc. Arcs are followed tube by
// tube, and a mark is met only when its box is proved to be inside a tube. A walk never approaches
// a singular point: it stops at a level beside it. The branches there that no walk from the
// singular point's own level has reached can only end at the singular point.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "engine/certify/curve_walk.h"

namespace roadmap {

/// What lies beyond a mark on one side, if no walk may go there.
struct Barrier {
  bool is_closed = false;
  /// The singular point in the next slab; null if the curve goes to infinity instead.
  PointPtr singular = nullptr;
};

/// A smooth point of the curve.
struct Mark {
  PointPtr point;
  /// Orders the marks by height. All may be 0 if there is no level and no barrier.
  std::size_t rank = 0;
  /// It is one of all the points of the curve at some height, which the curve crosses there.
  bool is_on_level = false;
  Barrier below = {};
  Barrier above = {};
};

struct Arc {
  PointPtr from;
  PointPtr to;
  Heading heading;  ///< At `from`.
  /// 0 if `to` is smooth. Otherwise 1 or -1, as the height rises or falls towards it, and `heading`
  /// is not set.
  int approach = 0;
  double length = 0;          ///< An estimate, for choosing among routes.
  std::size_t conjugate = 0;  ///< Which of a `RoadmapCurve`'s conjugates it lies on.
};

std::vector<Arc> TraceArcs(std::shared_ptr<TraceableCurve> curve, const Polynomial& height,
                           const std::vector<Mark>& marks, const Context& context);

}  // namespace roadmap
