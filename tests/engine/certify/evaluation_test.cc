#include "engine/certify/evaluation.h"

#include <gtest/gtest.h>

#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

TEST(BallEvaluation, HoldsTheExactValuesAndGradients) {
  const WorkingPrecision precision(64);
  for (const std::uint64_t seed : Trials(5)) {
    Random random(seed);
    const Polynomials system = SystemOf(DenseSystem({3, 4}, random)).equations;
    const std::vector<Rational> point = {Rational(random.NonZero(50), 7),
                                         Rational(random.NonZero(50), 3)};
    const Jets<Ball> jets = Evaluate(MonomialProgram::Unscaled(system, 2), Enclose(point));
    for (std::size_t i = 0; i < 2; ++i) {
      EXPECT_TRUE(Holds(jets.values[i], system[i](point))) << "seed " << seed;
      for (std::size_t j = 0; j < 2; ++j)
        EXPECT_TRUE(Holds(jets.gradients[i][j], system[i].Derivative(j)(point))) << "seed " << seed;
    }
  }
}

TEST(BallEvaluation, SolvesForAPlantedVectorUnlessTheMatrixMayBeSingular) {
  const WorkingPrecision precision(64);
  for (const std::uint64_t seed : Trials(10)) {
    Random random(seed);
    const auto draw = [&] { return Rational(random.NonZero(1000), 7); };
    const std::vector<Rational> x = {draw(), draw(), draw()};
    Matrix<Ball> a;
    Box b;
    for (int i = 0; i < 3; ++i) {
      const std::vector<Rational> row = {draw(), draw(), draw()};
      a.push_back(Enclose(row));
      b.emplace_back(row[0] * x[0] + row[1] * x[1] + row[2] * x[2]);
    }
    const Box found = Solved(a, {b}).value().front();
    for (int i = 0; i < 3; ++i) EXPECT_TRUE(Holds(found[i], x[i])) << "seed " << seed;
    a[2] = a[0];
    EXPECT_FALSE(Solved(a, {b})) << "seed " << seed;
  }
}

}  // namespace
}  // namespace roadmap::testing
