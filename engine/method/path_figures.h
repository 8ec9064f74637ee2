// What a planner wants to know of a path, measured on its returned points.
#pragma once

#include <vector>

#include "engine/answers/answers.h"
#include "engine/geometry/axes.h"
#include "engine/geometry/constraints.h"

namespace roadmap {

/// For each point, about how much of the whole length lies before it.
std::vector<double> FractionsOfLength(const std::vector<Coordinates>& points);

/// That of the line through the points.
std::string LengthText(const std::vector<Coordinates>& points);

/// The least value of each inequality at the points, which are given on the axes.
std::vector<PathAnswer::Clearance> Clearances(const std::vector<Condition>& conditions,
                                              const Axes& axes,
                                              const std::vector<Coordinates>& points);

/// The same for each part of a formula's root that is no equation. The value of an "or" is the
/// largest of its parts', and that of an "and" the least.
std::vector<PathAnswer::Clearance> Clearances(const Formula& formula,
                                              const std::vector<Coordinates>& points);

}  // namespace roadmap
