#include "engine/certify/krawczyk.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

bool HoldsPoint(const IsolatedRoot& root, const std::vector<Rational>& point) {
  const WorkingPrecision precision(2048);
  for (std::size_t i = 0; i < point.size(); ++i) {
    if (!Holds(root.Enclosure(i).Real(), point[i]) || !Holds(root.Enclosure(i).Imaginary(), 0))
      return false;
  }
  return true;
}

// The gap between the two zeros runs from easy to past what doubles can tell.
TEST(Krawczyk, AProvedBoxHoldsOneOfTwoPlantedZerosAndNeverBoth) {
  std::size_t in_doubles = 0;
  std::size_t beyond = 0;
  for (const std::uint64_t seed : Trials(60)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Rational first(random.NonZero(20), 7);
    const Rational second = first + Power(10, -static_cast<slong>(seed % 15));
    const Polynomial x = Polynomial::Variable(0);
    const Polynomial parabola = Polynomial::Variable(1) - x * x;
    const KrawczykTest test(
        MonomialProgram({(x - first) * (x - second) + parabola * x, parabola}, 2));
    const double start =
        fmpq_get_d(first.get()) + DrawDouble(random) * fmpq_get_d((second - first).get()) / 4;
    const std::optional<IsolatedRoot> root =
        test.Isolate({ComplexBall(start), ComplexBall(start * start)}, 2, 512);
    if (!root) continue;
    ++(root->bits == kDoubleBits ? in_doubles : beyond);
    EXPECT_TRUE(root->is_real);
    const bool is_first = HoldsPoint(*root, {first, first * first});
    EXPECT_NE(is_first, HoldsPoint(*root, {second, second * second}));
    const Rational& own = is_first ? first : second;
    const IsolatedRoot tight = test.Tightened(*root, 400);
    EXPECT_TRUE(HoldsPoint(tight, {own, own * own}));
    EXPECT_LT(tight.radius[0].Exponent(), -300);
  }
  EXPECT_GT(std::min(in_doubles, beyond), 10);
}

TEST(Krawczyk, ProvesNothingAtADoubleZeroAndNoRealZeroBesideIt) {
  const ComplexPoint guess = {ComplexBall(0.3333, 1e-9), ComplexBall(1.0)};
  const auto isolated = [&](const std::string& right) {
    return KrawczykTest(MonomialProgram({InPlane("(3*x - 1)^2 = " + right), InPlane("y = 1")}, 2))
        .Isolate(guess, 2, 512);
  };
  EXPECT_FALSE(isolated("0"));
  const IsolatedRoot complex =
      KrawczykTest(MonomialProgram({InPlane("(3*x - 1)^2 = -9e-20"), InPlane("y = 1")}, 2))
          .Isolate({ComplexBall(1.0 / 3, 1.1e-10), ComplexBall(1.0)}, 2, 512)
          .value();
  EXPECT_FALSE(complex.is_real);
  EXPECT_TRUE(Holds(complex.Enclosure(0).Imaginary(), Power(10, -10)));
}

}  // namespace
}  // namespace roadmap::testing
