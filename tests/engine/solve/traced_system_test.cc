#include "engine/solve/traced_system.h"

#include <gtest/gtest.h>

#include "engine/solve/finite_solver.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

// Each round writes a coefficient that the last round's primes divide. It is 1 modulo 2^64 and
// modulo 2^61 - 1, so a hash of its residues would draw those primes again.
TEST(TracedSystems, CannotChooseTheirOwnPrimes) {
  Context context;
  const SolverSetting setting{context, Random(0).Fork(0)};
  const std::vector<std::int64_t> form = {1};
  const Rational blind = Power(2, 64) * (Power(2, 61) - 1);
  const Integer modulus = Integer::CopyOf(fmpq_numref(blind.get()));
  Integer c = 1;
  for (int round = 0; round < 4; ++round) {
    const System system{{Polynomial::Variable(0) * Rational(c) - 1}, 1};
    EXPECT_EQ(Solve(system, setting).value().real.size(), 1) << c.ToString();
    EXPECT_EQ(CountSolutions(system, setting), 1) << c.ToString();
    c = 1;
    for (const IntegerSystem& integers : {IntegerSystem(system, form), IntegerSystem(system)}) {
      PrimeSource primes(integers.Draws(setting.random), {});
      c = c * primes.Next() * primes.NextWitness();
    }
    c = c * Computed<Integer>(fmpz_invmod, c.get(), modulus.get());
  }
}

TEST(TracedSystems, DrawOtherPrimesForOtherMonomials) {
  const auto first_draw = [](const std::string& text) {
    return IntegerSystem(SystemOf("variables x, y\n" + text)).Draws(Random(0)).Next();
  };
  EXPECT_NE(first_draw("3*x = 1"), first_draw("3*y = 1"));
  EXPECT_NE(first_draw("x\ny + 1"), first_draw("x + y\n1"));
}

}  // namespace
}  // namespace roadmap::testing
