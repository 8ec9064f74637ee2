// Exact points as decimal text, on the axes that the user declared.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "engine/answers/answers.h"
#include "engine/certify/refinable_point.h"
#include "engine/geometry/axes.h"

namespace roadmap {

/// Given a rounded point, in the variables, and a bound on its distance from the true one, says
/// whether it will do. It runs at the working precision `bits`, and must hold when the bound is
/// small enough.
using RoundingTest = std::function<bool(const Box& rounded, const Float& error, slong bits)>;

/// What a point's text is for.
struct Rounding {
  /// Each angle is taken within a half turn of its entry here, or in (-π, π] if there are none.
  std::vector<Coordinate> turns = {};
  /// On a path, the error must be a small part of the step.
  std::optional<Rational> step = {};
};

/// To 17 significant digits, or as many more as `is_enough` asks.
Coordinates RoundPoint(const RefinablePoint& point, const Axes& axes, const RoundingTest& is_enough,
                       const Rounding& rounding = {});

/// For the points of a path, so that its angles go on from `start` without a jump.
/// @pre No angle changes by more than a radian or so from one point to the next.
std::vector<Rounding> RoundingsAlong(const std::vector<PointPtr>& points, const Axes& axes,
                                     const Coordinates& start, const Rational& step);

/// A point that was printed in the variables, with as many digits on the axes.
Coordinates OnAxes(const Coordinates& point, const Axes& axes);

/// These two throw an Error of kind kBadInput if a coordinate is no number.
std::vector<Rational> RationalsOf(const Coordinates& point);
std::vector<Coordinate> StatedOf(const Coordinates& point);

/// Into lexicographic order.
void SortPoints(std::vector<Coordinates>& points);

/// Holds when the rounded point is much nearer to the true one than to any of `others`.
RoundingTest ApartFrom(std::vector<PointPtr> others);

}  // namespace roadmap
