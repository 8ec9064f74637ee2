#include "engine/formula/range.h"

#include <algorithm>
#include <limits>

namespace roadmap {
namespace {

Float EndProduct(const Float& a, const Float& b, arf_rnd_t rounding) {
  Float product;
  if (a.Sign() != 0 && b.Sign() != 0) {
    arf_mul(product.get(), a.get(), b.get(), WorkingPrecision::Bits(), rounding);
  }
  return product;
}

/// Of the odd functions that agree with the power and the root for x ≥ 0.
Float EndPower(const Float& x, std::uint32_t exponent, bool upward) {
  if (x.Sign() < 0) return -EndPower(-x, exponent, !upward);
  if (exponent == 1) return x;
  const arf_rnd_t rounding = upward ? ARF_RND_CEIL : ARF_RND_FLOOR;
  const Float half = EndPower(x, exponent / 2, upward);
  const Float even = EndProduct(half, half, rounding);
  return exponent % 2 == 0 ? even : EndProduct(even, x, rounding);
}

Float EndRoot(const Float& x, std::uint32_t order, bool upward) {
  if (x.Sign() < 0) return -EndRoot(-x, order, !upward);
  if (x.Sign() == 0 || !IsFinite(x)) return x;
  return Computed<Float>(arf_root, x.get(), order, WorkingPrecision::Bits(),
                         upward ? ARF_RND_CEIL : ARF_RND_FLOOR);
}

/// The sine, or else the cosine.
Range Wave(const Range& angle, bool is_sine) {
  Range all(-1, 1);
  if (!angle.IsBounded() || angle.high - angle.low > 7) return all;
  if (angle.high - angle.low > 3) {
    const Float middle = angle.Middle();
    if (middle == angle.low || middle == angle.high) return all;
    return Hull(Wave({angle.low, middle}, is_sine), Wave({middle, angle.high}, is_sine));
  }
  const auto value_and_slope = [&](const Float& x) {
    Ball sine;
    Ball cosine;
    arb_sin_cos(sine.get(), cosine.get(), Ball(x).get(), WorkingPrecision::Bits());
    return is_sine ? std::pair(Range(sine), Range(cosine)) : std::pair(Range(cosine), -Range(sine));
  };
  const auto [first, first_slope] = value_and_slope(angle.low);
  if (angle.low == angle.high) return Intersection(first, all);
  const auto [last, last_slope] = value_and_slope(angle.high);
  // Less than π holds at most one extreme, at which the slope changes sign.
  Range values = Hull(first, last);
  if (first_slope.high >= 0 && last_slope.low <= 0) values.high = 1;
  if (first_slope.low <= 0 && last_slope.high >= 0) values.low = -1;
  return Intersection(values, all);
}

}  // namespace

Range::Range(const Rational& x) {
  arf_set_fmpq(low.get(), x.get(), WorkingPrecision::Bits(), ARF_RND_FLOOR);
  arf_set_fmpq(high.get(), x.get(), WorkingPrecision::Bits(), ARF_RND_CEIL);
}

Range::Range(const Ball& x) {
  *this = arb_is_finite(x.get()) != 0 ? Range(x.Lower(), x.Upper()) : Whole();
}

Range Range::Whole() {
  return {-std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
}

Range Range::Pi() { return Range(Computed<Ball>(arb_const_pi, WorkingPrecision::Bits())); }

Ball Range::ToBall() const {
  if (!IsBounded()) return Computed<Ball>(arb_zero_pm_inf);
  return Computed<Ball>(arb_set_interval_arf, low.get(), high.get(), WorkingPrecision::Bits());
}

Float Range::Middle() const { return std::clamp(Shifted(low + high, -1), low, high); }

std::optional<int> Range::Sign() const {
  if (low.Sign() != high.Sign()) return std::nullopt;
  return low.Sign();
}

Range operator-(const Range& a) { return {-a.high, -a.low}; }

Range operator+(const Range& a, const Range& b) {
  Range sum;
  arf_add(sum.low.get(), a.low.get(), b.low.get(), WorkingPrecision::Bits(), ARF_RND_FLOOR);
  arf_add(sum.high.get(), a.high.get(), b.high.get(), WorkingPrecision::Bits(), ARF_RND_CEIL);
  return sum;
}

Range operator-(const Range& a, const Range& b) {
  Range rest;
  arf_sub(rest.low.get(), a.low.get(), b.high.get(), WorkingPrecision::Bits(), ARF_RND_FLOOR);
  arf_sub(rest.high.get(), a.high.get(), b.low.get(), WorkingPrecision::Bits(), ARF_RND_CEIL);
  return rest;
}

Range operator*(const Range& a, const Range& b) {
  if (a.low.Sign() >= 0) {
    return {EndProduct(b.low.Sign() >= 0 ? a.low : a.high, b.low, ARF_RND_FLOOR),
            EndProduct(b.high.Sign() >= 0 ? a.high : a.low, b.high, ARF_RND_CEIL)};
  }
  if (a.high.Sign() <= 0) {
    return {EndProduct(b.high.Sign() >= 0 ? a.low : a.high, b.high, ARF_RND_FLOOR),
            EndProduct(b.low.Sign() >= 0 ? a.high : a.low, b.low, ARF_RND_CEIL)};
  }
  if (b.low.Sign() >= 0 || b.high.Sign() <= 0) return b * a;
  return {
      std::min(EndProduct(a.low, b.high, ARF_RND_FLOOR), EndProduct(a.high, b.low, ARF_RND_FLOOR)),
      std::max(EndProduct(a.low, b.low, ARF_RND_CEIL), EndProduct(a.high, b.high, ARF_RND_CEIL))};
}

Range operator/(const Range& a, const Range& b) {
  if (b.IsZero() || b.low.Sign() * b.high.Sign() < 0) return a * Range::Whole();
  if (b.low.Sign() < 0) return -a / -b;
  Range inverse = Range::Whole();
  arf_ui_div(inverse.low.get(), 1, b.high.get(), WorkingPrecision::Bits(), ARF_RND_FLOOR);
  if (b.low.Sign() > 0) {
    arf_ui_div(inverse.high.get(), 1, b.low.get(), WorkingPrecision::Bits(), ARF_RND_CEIL);
  }
  return a * inverse;
}

Range Abs(const Range& a) {
  if (a.low.Sign() >= 0) return a;
  return a.high.Sign() <= 0 ? -a : Range(0, std::max(-a.low, a.high));
}

Range Min(const Range& a, const Range& b) {
  return {std::min(a.low, b.low), std::min(a.high, b.high)};
}

Range Max(const Range& a, const Range& b) { return -Min(-a, -b); }

Range Hull(const Range& a, const Range& b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high)};
}

Range Intersection(const Range& a, const Range& b) {
  return {std::max(a.low, b.low), std::min(a.high, b.high)};
}

Range Power(const Range& base, std::uint32_t exponent) {
  if (exponent == 0) return 1;
  if (exponent % 2 == 0 && base.low.Sign() < 0) return Power(Abs(base), exponent);
  return {EndPower(base.low, exponent, false), EndPower(base.high, exponent, true)};
}

Range Root(const Range& radicand, std::uint32_t order) {
  if (order % 2 == 0 && radicand.low.Sign() < 0) return Root(Max(radicand, 0), order);
  return {EndRoot(radicand.low, order, false), EndRoot(radicand.high, order, true)};
}

Range Sin(const Range& angle) { return Wave(angle, true); }
Range Cos(const Range& angle) { return Wave(angle, false); }

}  // namespace roadmap
