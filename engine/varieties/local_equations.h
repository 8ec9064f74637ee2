// As many of a variety's equations as its codimension, which define it near most of its points.
//
// The twisted cubic has the equations y = x², z = x·y and x·z = y². The first two will do
// everywhere. The last two will do except on x = 0, where they also hold on a line.
#pragma once

#include <cstddef>
#include <optional>

#include "engine/varieties/slices.h"

namespace roadmap {

struct LocalEquations {
  Polynomials equations;
  Polynomials minors;  ///< They all vanish just where the gradients are dependent.
};

/// Some of `preferred` and `generators`, whose gradients are dependent on little of the variety.
/// @pre The generators' one part of this dimension is irreducible over Q and of multiplicity one,
/// and the preferred polynomials vanish on it. @throws UnluckyDraw
LocalEquations ChooseLocalEquations(const Polynomials& generators, const Polynomials& preferred,
                                    std::size_t variables, std::size_t dimension,
                                    const SolverSetting& setting);

}  // namespace roadmap
