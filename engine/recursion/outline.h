// A fiber's roadmap in outline, as one process hands it to another that has taken the same step.
//
// The outline is the graph alone: the arcs, their lengths, and which of their ends are joints, by
// number. That settles components and routes, and no points are compared.
#pragma once

#include <functional>
#include <vector>

#include "engine/recursion/explored.h"
#include "engine/runtime/task_bytes.h"

namespace roadmap {

/// Its enclosures at 53 and 64 bits, exactly.
void WriteFirstEnclosures(const RefinablePoint& point, TaskWriter& out);
/// A point with the same enclosures as the one written. It gets any others from `original`.
PointPtr ReadFirstEnclosures(TaskReader& in, std::function<const RefinablePoint&()> original);

/// `joints` holds every vertex that the part may have in common with another. With `has_boxes`, the
/// other vertices go with their first enclosures.
void WriteOutline(const Explored& part, const std::vector<PointPtr>& joints, bool has_boxes,
                  TaskWriter& out);
/// Its curves and vertices call `original` for whatever the outline lacks.
Explored ReadOutline(TaskReader& in, std::vector<PointPtr> joints, bool has_boxes,
                     const std::function<const Explored&()>& original);

/// For the statement of a loop: other polynomials all but surely give other bytes.
void StatePolynomials(const Polynomials& polynomials, TaskWriter& out);

}  // namespace roadmap
