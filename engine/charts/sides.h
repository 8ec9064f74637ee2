// Points and boxes in doubles.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <vector>

#include "engine/formula/interval.h"
#include "engine/formula/range.h"

namespace roadmap::charts {

using Point = std::vector<double>;
/// A closed box.
using Sides = std::vector<Interval>;

using Index = std::uint32_t;
inline constexpr Index kNone = -1;

inline constexpr double kTurn = 2 * std::numbers::pi;

inline Sides SidesAt(const Point& point) { return {point.begin(), point.end()}; }

inline Interval Outward(const Range& x) {
  return {x.low.ToDouble(ARF_RND_FLOOR), x.high.ToDouble(ARF_RND_CEIL)};
}

inline Sides Outward(const std::vector<Range>& ranges) {
  Sides box;
  for (const Range& x : ranges) box.push_back(Outward(x));
  return box;
}

inline Point MiddleOf(const Sides& box) {
  Point middle(box.size());
  std::ranges::transform(box, middle.begin(), &Interval::Middle);
  return middle;
}

inline Sides HullOf(Sides a, const Sides& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] = Hull(a[i], b[i]);
  return a;
}

inline bool IsWithin(const Sides& inner, const Sides& outer) {
  return std::ranges::equal(
      inner, outer, [](Interval a, Interval b) { return a.low >= b.low && a.high <= b.high; });
}

/// With `share` times `scale` more at each end.
inline Sides Padded(Sides box, double share, const Point& scale) {
  for (std::size_t i = 0; i < box.size(); ++i) box[i] = box[i] + Interval(-share, share) * scale[i];
  return box;
}

/// Holds a neighbourhood of the box, a few roundings wide.
inline Sides Widened(Sides box) {
  for (Interval& side : box) {
    const double more = side.Magnitude() * 0x1p-49 + 0x1p-500;
    side = {side.low - more, side.high + more};
  }
  return box;
}

/// The side that is widest beside its scale.
inline std::size_t WidestSide(const Sides& box, const Point& scale) {
  std::size_t widest = 0;
  for (std::size_t i = 1; i < box.size(); ++i) {
    // Equal widths are told apart by their order, and not by their rounding.
    if (box[i].Width() * scale[widest] > 1.001 * box[widest].Width() * scale[i]) widest = i;
  }
  return widest;
}

inline double RelativeWidth(const Sides& box, const Point& scale) {
  const std::size_t widest = WidestSide(box, scale);
  return box[widest].Width() / scale[widest];
}

/// The lower half for 0, and the upper for 1.
inline Sides HalfOf(Sides box, std::size_t axis, std::size_t which) {
  (which == 0 ? box[axis].high : box[axis].low) = box[axis].Middle();
  return box;
}

inline double Gap(const Point& a, const Point& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return std::sqrt(sum);
}

}  // namespace roadmap::charts
