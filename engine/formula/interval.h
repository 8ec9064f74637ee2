// Closed intervals of doubles. Every operation returns an interval that holds the true result for
// all real numbers in its operands at which it is defined:
//
//     Square(Interval(-1, 2)) - 1     // holds [-1, 3], and a rounding error more
//
// The processor rounds to nearest, and each end is then moved outward by at least one unit in the
// last place. A zero that is exact stays exact. Ends may be infinite, but are never NaN.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include "engine/arithmetic/rational.h"

namespace roadmap {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// Bounds on a real number that was rounded once to give `x`, without underflow.
inline double RoundedDown(double x) {
  return std::min({x * (1 - 0x1p-52), x * (1 + 0x1p-52), std::numeric_limits<double>::max()});
}
inline double RoundedUp(double x) { return -RoundedDown(-x); }

struct Interval {
  double low = 0;
  double high = 0;

  Interval() = default;
  /// @pre It is finite.
  Interval(double point) : low(point), high(point) {}
  /// @pre from ≤ to, from < ∞ and to > -∞.
  Interval(double from, double to) : low(from), high(to) {}
  static Interval Whole() { return {-kInfinity, kInfinity}; }
  static Interval Around(const Rational& x);
  static Interval Pi() { return {0x1.921fb54442d18p+1, 0x1.921fb54442d19p+1}; }

  /// A double in the interval. @pre It is bounded.
  double Middle() const { return std::clamp(0.5 * low + 0.5 * high, low, high); }
  /// Rounded to nearest, so no bound.
  double Width() const { return high - low; }
  /// The largest absolute value.
  double Magnitude() const { return std::max(-low, high); }
  bool Contains(double x) const { return low <= x && x <= high; }
  bool IsZero() const { return low == 0 && high == 0; }
  bool IsBounded() const { return low > -kInfinity && high < kInfinity; }
  bool operator==(const Interval&) const = default;
};

/// Products below this may have underflowed.
inline constexpr double kLeastSafeProduct = 0x1p-1000;

/// Both ends in one vector register, which every 64-bit processor has.
using BothEnds = double __attribute__((vector_size(16)));

inline BothEnds EndsOf(Interval a) { return BothEnds{a.low, a.high}; }

/// Holds two real numbers that were rounded once to give `ends`, without underflow.
inline Interval Outward(BothEnds ends) {
  constexpr double kLargest = std::numeric_limits<double>::max();
  constexpr BothEnds kLeast = {-kLargest, -kLargest};
  constexpr BothEnds kFlip = {-1, 1};
  BothEnds up = ends * kFlip;
  up = up > kLeast ? up : kLeast;
  const BothEnds down = -up;
  up = (up + (up > down ? up : down) * 0x1p-52) * kFlip;
  return {up[0], up[1]};
}

/// The product, where an end is zero, tiny or infinite.
Interval CarefulProduct(Interval a, Interval b);

inline Interval operator-(Interval a) { return {-a.high, -a.low}; }
inline Interval operator+(Interval a, Interval b) { return Outward(EndsOf(a) + EndsOf(b)); }
inline Interval operator-(Interval a, Interval b) { return a + -b; }
inline Interval operator*(Interval a, Interval b) {
  // In this order a NaN (zero times infinity) is either kept, or covered by another product.
  // One lane finds the largest product, and the other the largest negated one.
  const BothEnds first = BothEnds{-1, 1} * a.low;
  const BothEnds second = BothEnds{-1, 1} * a.high;
  BothEnds most = first * b.low;
  for (const BothEnds product : {first * b.high, second * b.low, second * b.high}) {
    most = product > most ? product : most;
  }
  if (std::fabs(most[0]) > kLeastSafeProduct && std::fabs(most[1]) > kLeastSafeProduct) {
    return Outward(most * BothEnds{-1, 1});
  }
  return a.IsZero() || b.IsZero() ? Interval() : CarefulProduct(a, b);
}
/// Unbounded if the divisor holds zero.
Interval operator/(Interval a, Interval b);

inline Interval Abs(Interval a) { return {std::max({a.low, -a.high, 0.0}), a.Magnitude()}; }
inline Interval Square(Interval a) {
  const Interval size = Abs(a);
  const BothEnds squares = EndsOf(size) * EndsOf(size);
  const double low = squares[0];
  if (low > kLeastSafeProduct) return Outward(squares);
  return {0, size.high == 0 ? 0 : RoundedUp(std::max<double>(squares[1], kLeastSafeProduct))};
}
inline Interval Min(Interval a, Interval b) {
  return {std::min(a.low, b.low), std::min(a.high, b.high)};
}
inline Interval Max(Interval a, Interval b) { return -Min(-a, -b); }
inline Interval Hull(Interval a, Interval b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high)};
}
inline bool Overlap(Interval a, Interval b) { return a.low <= b.high && b.low <= a.high; }
/// @pre They overlap.
inline Interval Intersection(Interval a, Interval b) {
  return {std::max(a.low, b.low), std::min(a.high, b.high)};
}

Interval Power(Interval base, std::uint32_t exponent);
/// An even root takes negative numbers as zero.
Interval Root(Interval radicand, std::uint32_t order);

struct SineAndCosine {
  Interval sine;
  Interval cosine;
};
/// From Taylor's series with a bound on its error; the C library's functions promise none.
SineAndCosine SinCos(Interval angle);

}  // namespace roadmap
