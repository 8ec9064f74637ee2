// Points through which the recursion must cut exactly: singular points and control points.
#pragma once

#include "engine/geometry/algebraic_set.h"

namespace roadmap {

struct Landmark {
  /// From the exact route, if it is to be cut through.
  AlgebraicPointPtr point;
  bool is_singular = false;  ///< On the variety whose landmark it is.
};

/// A point that agrees with the regular `point` to at least `bits` bits, is proved to lie on the
/// same sheet of the set, and gives the flag rational values. Its fibers are then defined over Q,
/// whatever the degree of the point. @throws UnluckyDraw
AlgebraicPointPtr RationalLandmarkNear(const RefinablePoint& point, slong bits,
                                       const AlgebraicSet& set, const Polynomials& flag,
                                       const SolverSetting& setting);

/// Whether two regular points of the set are proved to lie on one sheet while their enclosures
/// still overlap. Equal points always are.
bool AreIndistinguishable(const AlgebraicSet& set, const RefinablePoint& a,
                          const RefinablePoint& b);

}  // namespace roadmap
