// At least one point in each component of a set, without connectivity.
//
// On a smooth region the minima of a routing function serve, one finite system for each factor.
// Any other set is taken apart by which closed inequalities vanish, and each face into irreducible
// parts and their singular loci. A component of the set holds a component of one of those, and so
// that one's nearest point to a centre. This needs no hypothesis at all. If several such points
// turn up and one is singular, gluing gives one in each component instead.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/geometry/region.h"
#include "engine/points/point_text.h"
#include "engine/solve/parametrization.h"
#include "engine/solve/traced_system.h"

namespace roadmap {

struct Samples {
  std::vector<Coordinates> points;
  /// If asked for: the points are those of their real points that are in the set.
  std::vector<Parametrization> sets;
};

Samples SampleFast(const std::vector<Condition>& conditions, const Axes& axes, bool exact,
                   const SolverSetting& setting);

/// These two print no point, which at a singular one costs far more than finding it.
std::vector<Parametrization> SampleSets(const Region& region, const SolverSetting& setting);
bool HasPoint(const std::vector<Condition>& conditions, const Axes& axes,
              const SolverSetting& setting);

/// By `PolarSamples`. @throws Error of kind kUnsupported on an inequality, and as that does.
Samples SampleSurely(const std::vector<Condition>& conditions, const Axes& axes, double epsilon,
                     const SolverSetting& setting);

}  // namespace roadmap
