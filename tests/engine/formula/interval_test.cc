#include "engine/formula/interval.h"

#include <gtest/gtest.h>

#include "engine/formula/range.h"
#include "tests/support/problems.h"

namespace roadmap {
namespace {

bool Encloses(Interval outer, const Range& inner) {
  return outer.low <= inner.low && inner.high <= outer.high;
}

/// Of every size, zero and the ends of the range of doubles included.
double AnyDouble(Random& random) {
  const int exponent = random.Below(2) == 0 ? random.NonZero(4) : random.NonZero(1100);
  const double x = std::ldexp(static_cast<double>(random.NonZero(1L << 53)), exponent - 53);
  return random.Below(8) == 0 || !std::isfinite(x) ? 0 : x;
}

Interval AnyInterval(Random& random) {
  const double a = AnyDouble(random);
  const double b = random.Below(4) == 0 ? a : AnyDouble(random);
  return {random.Below(10) == 0 ? -kInfinity : std::min(a, b),
          random.Below(10) == 0 ? kInfinity : std::max(a, b)};
}

TEST(Interval, HoldsTheResultThroughOverflowAndUnderflow) {
  const WorkingPrecision precision(4000);
  for (const std::uint64_t seed : testing::Trials(3000)) {
    Random random(seed);
    const Interval a = AnyInterval(random);
    const Interval b = AnyInterval(random);
    const Range x(a.low, a.high);
    const Range y(b.low, b.high);
    const auto k = static_cast<std::uint32_t>(2 + random.Below(4));
    ASSERT_TRUE(Encloses(a + b, x + y) && Encloses(a - b, x - y)) << seed;
    ASSERT_TRUE(Encloses(a * b, x * y) && Encloses(a / b, x / y)) << seed;
    ASSERT_TRUE(Encloses(Power(a, k), Power(x, k)) && Encloses(Root(a, k), Root(x, k))) << seed;
  }
}

TEST(Interval, HoldsSinesAndCosinesSharply) {
  const WorkingPrecision precision(200);
  for (const std::uint64_t seed : testing::Trials(3000)) {
    Random random(seed);
    const double from = std::ldexp(random.NonZero(1L << 53), -53 + random.NonZero(19));
    const double to = from + (seed % 2 == 0 ? 0 : random.Below(700) / 100.0);
    const auto [sine, cosine] = SinCos({from, to});
    const Range exact = Sin(Range(from, to));
    ASSERT_TRUE(Encloses(sine, exact) && Encloses(cosine, Cos(Range(from, to)))) << seed;
    ASSERT_LT(sine.Width(), (exact.high - exact.low).ToDouble() + 1e-14) << seed;
  }
}

TEST(Interval, KeepsExactZeros) {
  EXPECT_EQ((Interval(2, 3) - 2).low, 0);
  EXPECT_EQ((Interval(0, 1) * Interval(2, 3)).low, 0);
  EXPECT_TRUE((Interval() * Interval::Whole()).IsZero());
}

TEST(Interval, SurroundsRationalsOfAnySize) {
  const WorkingPrecision precision(200);
  for (const slong exponent : {-400, -320, -1, 0, 30, 400}) {
    const Rational x = Power(Rational(10), exponent) / 3;
    EXPECT_TRUE(Encloses(Interval::Around(x), Range(x))) << exponent;
    EXPECT_TRUE(Encloses(Interval::Around(-x), Range(-x))) << exponent;
  }
  EXPECT_TRUE(Encloses(Interval::Pi(), Range::Pi()));
}

}  // namespace
}  // namespace roadmap
