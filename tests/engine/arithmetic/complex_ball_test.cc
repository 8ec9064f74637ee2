#include "engine/arithmetic/complex_ball.h"

#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

/// A disc, and one of its points as Arb computes it.
struct Witnessed {
  Disc disc;
  ComplexBall point;
};

/// The point is the centre, or on the rim. Sizes reach down to where doubles underflow.
Witnessed DrawDisc(Random& random) {
  const int exponent = random.Below(8) == 0 ? -530 : static_cast<int>(random.NonZero(3));
  const double re = std::ldexp(DrawDouble(random), exponent);
  const double im = std::ldexp(DrawDouble(random), exponent);
  if (random.Below(4) == 0) {
    const Float long_number = Float(re) + Shifted(im, -50);
    return {Disc(long_number), ComplexBall(long_number)};
  }
  if (random.Below(3) > 0) return {Disc(std::complex(re, im)), ComplexBall(re, im)};
  const double radius = std::ldexp(1, exponent + static_cast<int>(random.NonZero(10)));
  return {Disc(std::complex(re, im)).Widened(radius), ComplexBall(Float(re) + radius, im)};
}

TEST(Discs, HoldWhatArbComputes) {
  const WorkingPrecision precision(4096);
  for (const std::uint64_t seed : Trials(1000)) {
    Random random(seed);
    Witnessed z = DrawDisc(random);
    for (int step = 0; step < 3; ++step) {
      const Witnessed w = DrawDisc(random);
      z = random.Below(2) == 0 ? Witnessed{z.disc * w.disc, z.point * w.point}
                               : Witnessed{z.disc - w.disc, z.point - w.point};
      // Less its centre, a disc is as large as its radius.
      const double radius = (z.disc - z.disc.Middle()).AbsUpper();
      const ComplexBall error = z.point - z.disc.Exactly();
      ASSERT_TRUE(Computed<Ball>(acb_abs, error.get(), 4096).Upper() <= radius) << "seed " << seed;
      ASSERT_TRUE(z.point.AbsLower() <= z.disc.AbsUpper()) << "seed " << seed;
    }
  }
}

TEST(Discs, AreNoWiderThanRoundingNeeds) {
  const Disc product = Disc(std::complex(0.1, 0.7)) * Disc(std::complex(0.3, -0.9));
  EXPECT_LT((product - product.Middle()).AbsUpper(), 1e-15);
}

TEST(Discs, FailEveryTestAfterAnOverflow) {
  const Disc huge(std::complex(1e200, 1e200));
  EXPECT_FALSE((huge * huge - huge * huge).AbsUpper() < 1e300);
}

}  // namespace
}  // namespace roadmap::testing
