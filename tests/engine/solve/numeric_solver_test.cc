#include "engine/solve/numeric_solver.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>

#include "engine/solve/solver.h"
#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

class NumericSolver : public WithSetting {
 protected:
  NumericSolver() { setting_.route = Route::kNumeric; }
};

/// Dense, with clusters, or badly scaled, by turns.
std::string AwkwardSystem(std::uint64_t seed) {
  Random random(seed);
  const std::string power = "10^" + std::to_string(3 + random.Below(28));
  const auto dense = [&](int degree) { return "(" + DensePolynomial(3, degree, random) + ")"; };
  if (seed % 3 == 0) return DenseSystem({2, 3, 3}, random);
  if (seed % 3 == 1) {
    return Declaration(3) + dense(2) + "^2 = " + (seed % 2 == 0 ? "1/" : "-1/") + power + "\n" +
           dense(2) + "\n" + dense(2);
  }
  return "variables a, b, x2\nlet x0 = a*" + power + "\nlet x1 = b/" + power + "\n" + dense(2) +
         "\n" + dense(3) + "\n" + dense(2);
}

TEST_F(NumericSolver, AgreesWithTheExactRoute) {
  std::size_t answered = 0;
  const std::vector<std::uint64_t> seeds = Trials(30);
  for (const std::uint64_t seed : seeds) {
    const std::string problem = AwkwardSystem(seed);
    SCOPED_TRACE(problem);
    const System system = SystemOf(problem);
    const RealSolutions exact = RealPartOf(Solve(system, setting_).value());
    const RealSolutions fast = FindReal(system, setting_).value();
    answered += fast.roots != nullptr ? 1 : 0;
    ASSERT_EQ(fast.count, exact.count);
    ASSERT_EQ(fast.real.size(), exact.real.size());
    for (const AlgebraicPointPtr& point : fast.real) {
      const auto agrees = [&](const AlgebraicPointPtr& other) {
        return Overlap(point->Enclosure(512), other->Enclosure(512), system.unknowns);
      };
      EXPECT_EQ(std::ranges::count_if(exact.real, agrees), 1);
    }
  }
  // Otherwise the exact route would be compared with itself.
  EXPECT_GE(answered, seeds.size() * 3 / 4);
}

TEST_F(NumericSolver, RecoversADroppedPath) {
  Random random(5);
  const System system = SystemOf(DenseSystem({3, 3, 3}, random));
  std::atomic<int> dropped = 0;
  setting_.loses_end = [&](std::complex<double> x) {
    return std::abs(x.imag()) < 1e-3 && dropped++ == 0;
  };
  const RealSolutions found = SolveNumerically(system, setting_, nullptr).value();
  EXPECT_GT(dropped, 1);
  EXPECT_EQ(found.count, 27);
  EXPECT_FALSE(found.is_proved);
}

TEST_F(NumericSolver, NeedsNoPrimeWhenEveryPathOfALagrangeSystemArrives) {
  Random random(3);
  const Polynomial f = SystemOf(Declaration(4) + DensePolynomial(4, 3, random)).equations.front();
  System system{{f}, 5};
  for (std::size_t i = 0; i < 4; ++i) {
    system.equations.push_back(Polynomial::Variable(i) - random.NonZero(9) -
                               Polynomial::Variable(4) * f.Derivative(i));
  }
  const RealSolutions found = SolveNumerically(system, setting_, nullptr).value();
  EXPECT_EQ(found.count, 3 * (1 + 2 + 4 + 8));
  EXPECT_EQ(found.count, CountSolutions(system, setting_));
  EXPECT_TRUE(found.is_proved);
}

TEST_F(NumericSolver, FallsBackWhenASolutionIsAlwaysLost) {
  const System system = SystemOf("(x - 1)*(x - 2)*(x^2 + 1) = 0\ny^2 = x + 3");
  setting_.loses_end = [](std::complex<double> x) { return std::abs(x - 2.0) < 1e-3; };
  EXPECT_FALSE(SolveNumerically(system, setting_, nullptr));
  const RealSolutions found = FindReal(system, setting_).value();
  EXPECT_EQ(found.count, 8);
  EXPECT_EQ(found.real.size(), 4);
}

TEST_F(NumericSolver, LeavesMultipleSolutionsAndCurvesToTheExactRoute) {
  EXPECT_FALSE(SolveNumerically(SystemOf("y = x^2\ny*(x - 1) = 0"), setting_, nullptr));
  EXPECT_FALSE(SolveNumerically(SystemOf("x*(y - 1) = 0\nx*(x - 2) = 0"), setting_, nullptr));
}

TEST_F(NumericSolver, TellsZeroFromTiny) {
  const auto zeros = [&](const std::string& problem) {
    const RealSolutions found = FindReal(SystemOf(problem), setting_).value();
    return std::ranges::count_if(
        found.real, [](const AlgebraicPointPtr& p) { return p->Enclosure(64)[0].Sign() == 0; });
  };
  EXPECT_EQ(zeros("x + y^2 = 2\nx*y + y^2 - x = 2"), 2);
  EXPECT_EQ(zeros("x + y^2 = 2\nx*y + y^2 - x = 2 + 1/10^200"), 0);
}

TEST_F(NumericSolver, StartsFromASibling) {
  const std::string curve = "x^4 + y^4 - 3*x*y + x = 2\n";
  const RealSolutions first = FindReal(SystemOf(curve + "x^2 + 2*y^2 = 1"), setting_).value();
  const System next = SystemOf(curve + "x^2 + 2*y^2 = 3");
  const RealSolutions second = SolveNumerically(next, setting_, first.roots.get()).value();
  EXPECT_EQ(second.count, 8);
  EXPECT_EQ(second.real.size(), Solve(next, setting_).value().real.size());
}

}  // namespace
}  // namespace roadmap::testing
