// The graph of a network, as `curves` answers with it.
//
// Its vertices are the critical points of φ on the curves, the single points, the points of the
// seams and the named points. An edge is an arc of one curve, down from a vertex to a minimum.
#pragma once

#include "engine/answers/answers.h"
#include "engine/gluing/network.h"

namespace roadmap {

/// Sets the vertices and the edges. Curves count as in `network.curves.strata.all()`.
void DescribeGraph(const GluedSet& set, const Network& network, CurvesAnswer& answer,
                   const SolverSetting& setting);

}  // namespace roadmap
