#include "engine/certify/double_krawczyk.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

bool HoldsComplex(const IsolatedRoot& root,
                  const std::vector<std::pair<Rational, Rational>>& zero) {
  const WorkingPrecision precision(2048);
  return std::ranges::all_of(IndicesBelow(zero.size()), [&](std::size_t i) {
    return Holds(root.Enclosure(i).Real(), zero[i].first) &&
           Holds(root.Enclosure(i).Imaginary(), zero[i].second);
  });
}

// The zero is x = a + b·i and y = x², in units that run to where doubles underflow and overflow.
TEST(KrawczykInDoubles, ProvesAndRefinesOnlyWhatHoldsAPlantedComplexZero) {
  std::size_t refined = 0;
  const std::vector<std::uint64_t> seeds = Trials(60);
  for (const std::uint64_t seed : seeds) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Rational unit = Power(2, random.NonZero(seed % 3 == 0 ? 600 : 10));
    const Rational a = Rational(random.NonZero(50), 7) * unit;
    const Rational b = Rational(random.NonZero(50), 11) * unit;
    const Polynomial x = Polynomial::Variable(0);
    const Polynomial parabola = Polynomial::Variable(1) - x * x;
    const MonomialProgram program({(x - a) * (x - a) - (-b * b) + parabola * 3, parabola}, 2);
    const std::vector<std::pair<Rational, Rational>> zero = {{a, b}, {a * a - b * b, a * b * 2}};
    ComplexPoint guess;
    for (const auto& [re, im] : zero)
      guess.emplace_back(Ball(re).Middle() * 1.0001, Ball(im).Middle());
    const DoubleKrawczyk test(program);
    const std::optional<IsolatedRoot> root = test.Isolate(guess, 2);
    if (!root) continue;
    EXPECT_TRUE(HoldsComplex(*root, zero));
    EXPECT_FALSE(root->is_real);
    const std::optional<IsolatedRoot> tight = test.Refine(program, root->centre, 700);
    if (!tight) continue;
    ++refined;
    EXPECT_TRUE(HoldsComplex(*tight, zero));
    EXPECT_LT(tight->radius[0].Exponent(), root->radius[0].Exponent() - 640);
  }
  EXPECT_GE(refined, seeds.size() / 2);
}

}  // namespace
}  // namespace roadmap::testing
