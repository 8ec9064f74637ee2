// Closed intervals with ends of any precision, in Arb's floating point with directed rounding.
// Unlike a `Ball`, a range stays sharp when it is wide, and may be unbounded on one side. The
// operations mean what those of `Interval` do, and share no code with them.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/arithmetic/ball.h"

namespace roadmap {

/// Operators use the working precision.
struct Range {
  Float low;
  Float high;

  Range() = default;
  Range(double point) : low(point), high(point) {}
  Range(Float from, Float to) : low(std::move(from)), high(std::move(to)) {}
  explicit Range(const Rational& x);
  explicit Range(const Ball& x);
  static Range Whole();
  static Range Pi();

  Ball ToBall() const;
  /// A number in the range. @pre It is bounded.
  Float Middle() const;
  /// -1, 0 or 1 if all of the range has that sign, else nothing.
  std::optional<int> Sign() const;
  bool IsZero() const { return low.Sign() == 0 && high.Sign() == 0; }
  bool MayBeZero() const { return low.Sign() <= 0 && high.Sign() >= 0; }
  bool IsBounded() const { return IsFinite(low) && IsFinite(high); }
  bool IsEmpty() const { return low > high; }
};

Range operator-(const Range& a);
Range operator+(const Range& a, const Range& b);
Range operator-(const Range& a, const Range& b);
Range operator*(const Range& a, const Range& b);
Range operator/(const Range& a, const Range& b);
Range Abs(const Range& a);
Range Min(const Range& a, const Range& b);
Range Max(const Range& a, const Range& b);
Range Hull(const Range& a, const Range& b);
/// May be empty, and is then no operand for arithmetic.
Range Intersection(const Range& a, const Range& b);
Range Power(const Range& base, std::uint32_t exponent);
/// An even root takes negative numbers as zero.
Range Root(const Range& radicand, std::uint32_t order);
Range Sin(const Range& angle);
Range Cos(const Range& angle);

}  // namespace roadmap
