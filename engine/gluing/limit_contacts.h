// Where one region comes up to another across its own solid walls, however singular these are. The
// cusp y² < x³ comes up to the origin, which it does not hold.
//
// Let C be a cell of the first region. The *edge* is the part of the second that lies on a solid
// wall of the first. Wherever the closure of C meets a component of the edge, φ is least at some
// point p, on a stratum of the edge; let g be the sum of the squares of its local equations. Then p
// is a limit, as ε falls to 0, of minima of φ on the closure of C at g = ε. These lie on the polar
// curve of g, or else on C's walls, and are then limits of minima of φ + δ/|walls| as δ falls to 0.
// So p is an end of one of two curves, which gives finitely many candidates.
//
// The cells whose closures hold a candidate are found by one more polar curve, whose g is zero at
// the candidate alone, and whose barriers are the walls through it.
#pragma once

#include <functional>

#include "engine/gluing/stratum.h"

namespace roadmap {

/// Receives a point of the first region and one of the edge, and returns whether more are wanted.
using LimitVisitor =
    std::function<bool(const AlgebraicPointPtr& inside, const AlgebraicPointPtr& on_edge)>;

/// Visits a pair for each component of `region` and each of an edge that meets its closure. A curve
/// in the region joins the two, and stays within `reach` of them.
void VisitLimitContacts(const Region& region, const std::vector<Region>& edges, const Float& reach,
                        const SolverSetting& setting, const LimitVisitor& visit);

}  // namespace roadmap
