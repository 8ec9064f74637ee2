#include "engine/formula/interval.h"

#include <array>

#include "engine/arithmetic/float.h"

namespace roadmap {
namespace {

/// Holds a product or quotient of numbers that are not zero, which was rounded to `result`.
Interval AroundRounded(double result) {
  if (std::fabs(result) > kLeastSafeProduct) return {RoundedDown(result), RoundedUp(result)};
  return std::signbit(result) ? Interval(-2 * kLeastSafeProduct, 0)
                              : Interval(0, 2 * kLeastSafeProduct);
}

Interval ProductOfEnds(double a, double b) {
  return a == 0 || b == 0 ? Interval() : AroundRounded(a * b);
}

/// @pre base ≥ 0 and exponent ≥ 1.
Interval PowerOfSize(Interval base, std::uint32_t exponent) {
  if (exponent == 1) return base;
  const Interval even = Square(PowerOfSize(base, exponent / 2));
  return exponent % 2 == 0 ? even : even * base;
}

/// Holds the root of the odd function that agrees with it for x ≥ 0.
Interval RootOfEnd(double x, std::uint32_t order) {
  if (x < 0) return -RootOfEnd(-x, order);
  if (x == 0) return {};
  if (x == kInfinity) return {0, kInfinity};
  // IEEE 754 rounds square roots correctly. Any other root is a guess, which its power checks.
  if (order == 2) return {RoundedDown(std::sqrt(x)), RoundedUp(std::sqrt(x))};
  const double guess = std::pow(x, 1.0 / order);
  for (const double slack : {0x1p-50, 0x1p-42}) {
    const Interval root(guess * (1 - slack), guess * (1 + slack));
    if (PowerOfSize(root.low, order).high <= x && PowerOfSize(root.high, order).low >= x) {
      return root;
    }
  }
  return {0, std::max(x, 1.0)};
}

constexpr double kLargestAngle = 1e6;
constexpr double kQuartersPerRadian = 0.6366197723675814;

/// (-1)^k / (2k + first)!, the highest k first.
constexpr std::array<double, 9> TaylorCoefficients(int first) {
  std::array<double, 9> coefficients{};
  double factorial = 1;  // Exact up to 22!.
  for (int k = 0; k < 9; ++k) {
    coefficients[8 - k] = (k % 2 == 0 ? 1 : -1) / factorial;
    factorial *= (2 * k + first + 1) * (2 * k + first + 2);
  }
  return coefficients;
}

/// With u = 2^-53: π/2 is taken in two parts, of which the first has 33 bits, so its multiple and
/// the first difference are exact, and the reduced angle r is off by less than 2u. As |r| < 0.79,
/// the series' tails are below u/10, and Horner's rule in r² adds less than 6u. The bound is 16u.
SineAndCosine SinCosAt(double x) {
  if (x == 0) return {0, 1};
  static constexpr std::array<double, 9> kSine = TaylorCoefficients(1);
  static constexpr std::array<double, 9> kCosine = TaylorCoefficients(0);
  const auto quarters = static_cast<std::int64_t>(x * kQuartersPerRadian + (x < 0 ? -0.5 : 0.5));
  const auto k = static_cast<double>(quarters);
  const double r = (x - k * 0x1.921fb544p+0) - k * 0x1.0b4611a626331p-34;
  const double square = r * r;
  double sine = 0;
  double cosine = 0;
  for (std::size_t i = 0; i < kSine.size(); ++i) {
    sine = sine * square + kSine[i];
    cosine = cosine * square + kCosine[i];
  }
  sine *= r;
  if ((quarters & 1) != 0) sine = std::exchange(cosine, -sine);
  const double sign = (quarters & 2) != 0 ? -1 : 1;
  const auto around = [](double value) {
    return Interval(std::max(value - 0x1p-49, -1.0), std::min(value + 0x1p-49, 1.0));
  };
  return {around(sign * sine), around(sign * cosine)};
}

}  // namespace

Interval Interval::Around(const Rational& x) {
  Float below;
  Float above;
  arf_set_fmpq(below.get(), x.get(), kDoubleBits, ARF_RND_FLOOR);
  arf_set_fmpq(above.get(), x.get(), kDoubleBits, ARF_RND_CEIL);
  return {below.ToDouble(ARF_RND_FLOOR), above.ToDouble(ARF_RND_CEIL)};
}

Interval CarefulProduct(Interval a, Interval b) {
  return Hull(Hull(ProductOfEnds(a.low, b.low), ProductOfEnds(a.low, b.high)),
              Hull(ProductOfEnds(a.high, b.low), ProductOfEnds(a.high, b.high)));
}

Interval operator/(Interval a, Interval b) {
  if (b.IsZero() || (b.low < 0 && b.high > 0)) return a * Interval::Whole();
  if (b.low < 0) return -a / -b;
  return a * Interval(b.high == kInfinity ? 0 : AroundRounded(1 / b.high).low,
                      b.low == 0 ? kInfinity : AroundRounded(1 / b.low).high);
}

Interval Power(Interval base, std::uint32_t exponent) {
  if (exponent == 0) return 1;
  if (exponent % 2 == 0) return PowerOfSize(Abs(base), exponent);
  if (base.low >= 0) return PowerOfSize(base, exponent);
  if (base.high <= 0) return -PowerOfSize(-base, exponent);
  return {-PowerOfSize({0, -base.low}, exponent).high, PowerOfSize({0, base.high}, exponent).high};
}

Interval Root(Interval radicand, std::uint32_t order) {
  if (order % 2 == 0) radicand = Max(radicand, 0);
  return {RootOfEnd(radicand.low, order).low, RootOfEnd(radicand.high, order).high};
}

SineAndCosine SinCos(Interval angle) {
  if (angle.Magnitude() > kLargestAngle || angle.Width() > 7) return {{-1, 1}, {-1, 1}};
  SineAndCosine result = SinCosAt(angle.low);
  if (angle.low == angle.high) return result;
  const SineAndCosine last = SinCosAt(angle.high);
  result = {Hull(result.sine, last.sine), Hull(result.cosine, last.cosine)};
  // Both are monotone between multiples of π/2. The slack exceeds the rounding errors.
  const double from = angle.low * kQuartersPerRadian - 1e-9;
  const double to = angle.high * kQuartersPerRadian + 1e-9;
  for (auto k = static_cast<std::int64_t>(from) - 1; static_cast<double>(k) <= to; ++k) {
    if (static_cast<double>(k) < from) continue;
    Interval& extreme = (k & 1) != 0 ? result.sine : result.cosine;
    extreme = Hull(extreme, (k & 2) != 0 ? -1 : 1);
  }
  return result;
}

}  // namespace roadmap
