// A convex set has one component or none, and a straight segment joins any two of its points. So
// does an empty set, of any form.
#pragma once

#include <memory>
#include <optional>

#include "engine/method/method.h"

namespace roadmap::structure {

/// Null if the effort does not suffice to find a point. @pre `IsConvex` holds of its formula.
std::unique_ptr<SolvedFactor> SolveConvex(const Factor& factor, double effort,
                                          const SolverSetting& setting);
/// Null unless it is proved empty within the effort.
std::unique_ptr<SolvedFactor> SolveEmpty(const Factor& factor, double effort,
                                         const SolverSetting& setting);
/// Null if the next keyword is neither `convex` nor `empty`.
std::unique_ptr<SolvedFactor> LoadConvex(const Factor& factor, WordReader& in);

}  // namespace roadmap::structure
