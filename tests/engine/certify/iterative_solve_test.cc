#include "engine/certify/iterative_solve.h"

#include <gtest/gtest.h>

#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

TEST(IterativeSolves, HoldAPlantedSolutionOfAnySystemInTheBalls) {
  const WorkingPrecision precision(192);
  std::size_t solved = 0;
  for (const std::uint64_t seed : Trials(40)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::size_t size = 2 + random.Below(6);
    // The last row comes ever nearer to the first. In odd trials the true entries are on the rims.
    const Rational gap = Power(10, -static_cast<slong>(seed / 2 % 20));
    const Float radius = seed % 2 == 0 ? Float() : Shifted(1.0, -120);
    std::vector<Rational> x;
    while (x.size() < size) x.emplace_back(random.NonZero(1000), 7);
    Matrix<Rational> exact(size);
    Matrix<Ball> a(size);
    Box v;
    for (std::size_t i = 0; i < size; ++i) {
      Rational sum = 0;
      for (std::size_t j = 0; j < size; ++j) {
        const Rational entry(random.NonZero(1000), 3);
        exact[i].push_back(i + 1 < size ? entry : exact[0][j] + gap * entry);
        sum = sum + exact[i][j] * x[j];
        a[i].push_back(Ball(exact[i][j]) +
                       Ball(radius * static_cast<double>(random.NonZero(1)), radius));
      }
      v.emplace_back(sum);
    }
    const std::optional<Box> found = SolvedByIteration(a, v);
    if (!found) continue;
    ++solved;
    for (std::size_t j = 0; j < size; ++j) {
      EXPECT_TRUE(Holds((*found)[j], x[j]));
      EXPECT_GT((*found)[j].AccurateBits(), seed % 2 == 0 ? 125 : 60);
    }
  }
  EXPECT_GE(solved, 15);
  EXPECT_FALSE(SolvedByIteration(
      {{Ball(Float(1.0)), Ball(Float(2.0))}, {Ball(Float(3.0)), Ball(Float(6.0))}},
      {Ball(Float(1.0)), Ball(Float(3.0))}));
}

}  // namespace
}  // namespace roadmap::testing
