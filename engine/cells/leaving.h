// The first step from a given point, which may lie on the boundary or within rounding of it, to a
// point that doubles can work with.
#pragma once

#include <optional>
#include <vector>

#include "engine/formula/range_evaluator.h"
#include "engine/subdivision/refiner.h"

namespace roadmap::cells {

/// The box in doubles that holds the ranges.
std::vector<Interval> InDoubles(const std::vector<Range>& point);
/// The same, with angles brought into the root's sides. There are several if it lies on a seam.
std::vector<std::vector<Interval>> InRoot(const Tree& tree, const std::vector<Range>& point);
std::vector<Range> AsRanges(const std::vector<Rational>& point);

/// Whether the point is proved to lie outside the cell's closure, or to fail one of its literals.
bool Excludes(const Terrain& terrain, const Cell& cell, RangeEvaluator& at_point);

/// A point that is proved to lie in the set, as is the segment to it from any point of the ranges.
std::optional<Point> Leave(const Tree& tree, Sieve& sieve, const std::vector<Range>& from);

/// The same for one point of the set. From the boundary it goes in a direction in which all
/// surfaces grow that the point may be on.
std::optional<Point> Leave(const Tree& tree, Sieve& sieve, const std::vector<Rational>& from);

/// For a point of the set that is in a contact's leaves: a point that names one of them, and need
/// not be in the set.
std::optional<Point> AtContact(const Tree& tree, const std::vector<Range>& point);

}  // namespace roadmap::cells
