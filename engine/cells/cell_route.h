// Points and routes as the method of cells gives them.
#pragma once

#include <vector>

#include "engine/arithmetic/rational.h"

namespace roadmap {

struct CellPoint {
  std::vector<Rational> coordinates;
  /// Else it stands for an irrational point of the set, to 100 bits or more, where the set is so
  /// thin that no rational one would do.
  bool is_exact = true;
};

struct CellRoute {
  /// The first is the start. Angles go on from there without a jump, so that the last is the goal
  /// up to whole turns, to 100 bits or more.
  std::vector<CellPoint> points;
  /// The straight segments lie in the set. Else the route passes an inexact point, or a point where
  /// closed pieces touch, and the segments at that point only stay very near a curve in the set.
  bool is_polyline = true;
};

}  // namespace roadmap
