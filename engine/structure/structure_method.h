// The method of structure, for sets whose form gives their components without a search:
//
//     x^31 - 9*x + 1 > 0                one variable                 line_set.h
//     x^40 + y^40 <= 1, x + y = z       convex                       convex_set.h
//     y^80 = x, x >= 1, abs(y) < 1      empty                        convex_set.h
//     x*y = z, x > 1, z^2 + w^2 = 4     variables can be peeled off  layered_set.h
#pragma once

#include <memory>

#include "engine/structure/layered_set.h"

namespace roadmap {

/// It takes factors that have a formula, and must outlive what it solves.
std::unique_ptr<const FactorMethod> StructureMethod(structure::BaseSolver solver);

/// Whether it is in one variable or convex, so that structure takes it whatever its degree.
bool HasPlainStructure(const Factor& factor);

}  // namespace roadmap
