#include "engine/homotopy/lane_arithmetic.h"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

struct TwoLanes {
  using Vector [[gnu::vector_size(16)]] = double;
  static Vector MultiplyAdd(Vector a, Vector b, Vector c) {
    return Vector{std::fma(a[0], b[0], c[0]), std::fma(a[1], b[1], c[1])};
  }
  static Vector ProductError(Vector a, Vector b, Vector ab) { return MultiplyAdd(a, b, -ab); }
};

using LongLanes = DoubleDoubleLanes<TwoLanes>;

Ball LaneOf(const LongLanes& x, int lane) { return Ball(Float(x.high[lane]) + x.low[lane]); }

LongLanes DrawLanes(Random& random) {
  LongLanes x{};
  for (const int lane : {0, 1}) {
    const double high = std::ldexp(DrawDouble(random), static_cast<int>(random.NonZero(8)));
    x.Set(lane, {high, high * DrawDouble(random) * 0x1p-54});
  }
  return x;
}

TEST(DoubleDoubles, AgreeWithArbToAHundredBits) {
  const WorkingPrecision precision(1024);
  for (const std::uint64_t seed : Trials(200)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const ComplexLanes<LongLanes> z{DrawLanes(random), DrawLanes(random)};
    const ComplexLanes<LongLanes> one = z * Reciprocal(z);
    for (const int lane : {0, 1}) {
      const auto expect_near = [&](const LongLanes& found, const Ball& exact, const Ball& size) {
        EXPECT_TRUE((LaneOf(found, lane) - exact).AbsUpper() <= Shifted(size.AbsUpper(), -100));
      };
      const Ball a = LaneOf(z.real, lane);
      const Ball b = LaneOf(z.imaginary, lane);
      const Ball unit(Float(1.0));
      expect_near(z.real + z.imaginary, a + b, Abs(a) + Abs(b));
      expect_near(z.real * z.imaginary, a * b, a * b);
      expect_near(Reciprocal(z.real), unit / a, unit / a);
      expect_near(one.real, unit, unit);
      expect_near(one.imaginary, Ball(), unit);
    }
  }
}

}  // namespace
}  // namespace roadmap::testing
