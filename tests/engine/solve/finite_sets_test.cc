#include "engine/solve/finite_sets.h"

#include <gtest/gtest.h>

#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

class FiniteSets : public WithSetting {
 protected:
  Parametrization Exact(const std::string& system) {
    return Solve(SystemOf("variables x, y\n" + system), setting_).value().parametrization;
  }

  /// Whether the set is all of the solutions of a system.
  bool Solves(const Parametrization& set, const std::string& text) {
    const System system = SystemOf(text);
    return AllVanishOn(set, system.equations, setting_) &&
           set.q.Degree() == Solve(system, setting_)->parametrization.q.Degree();
  }
};

TEST_F(FiniteSets, HaveImagesUnionsAndLifts) {
  const Parametrization square = Exact("x^2 = 2\ny^2 = 3");
  const Parametrization diagonal =
      Exact("(x^2 - 2)*(x - 5)\n(y^2 - 3)*(x - 5)\n(y - 1)*(x^2 - 2)\n(y - 1)*(y^2 - 3)");
  EXPECT_FALSE(AllVanishOn(square, SystemOf("x^2 = 3").equations, setting_));
  EXPECT_TRUE(Solves(Projection(square, 1, setting_), "x^2 = 2"));
  EXPECT_TRUE(
      Solves(Image(square, SystemOf("x*y\nx^2/4").equations, setting_), "x^2 = 6\ny = 1/2"));
  EXPECT_TRUE(Solves(ChangeVariables(square, {{1, 1}, {0, 2}}, setting_),
                     "variables x, y\n(x - y/2)^2 = 2\ny^2 = 12"));
  EXPECT_EQ(Union(square, diagonal, setting_).q.Degree(), 5);
  EXPECT_TRUE(Solves(Union(Exact("x = 1\ny^2 = 3"), Exact("x = 2\ny^2 = 3"), setting_),
                     "(x - 1)*(x - 2)\ny^2 = 3"));
  const auto base = [&](const char* text) {
    return Solve(SystemOf(text), setting_)->parametrization;
  };
  EXPECT_TRUE(Solves(Lift(diagonal, base("(x^2 - 2)*(x - 7)"), setting_), "x^2 = 2\ny^2 = 3"));
  EXPECT_EQ(Lift(diagonal, base("x = 7"), setting_).q.Degree(), 0);
}

TEST_F(FiniteSets, APolynomialCannotChooseThePrimesAtWhichItIsTested) {
  const Parametrization set = Exact("x^2 = 2\ny = 1");
  PrimeSource primes = PrimesFor(set, {InPlane("x")}, setting_);
  const Polynomial aimed = InPlane("x") * primes.NextWitness() * primes.NextWitness();
  EXPECT_FALSE(AllVanishOn(set, {aimed}, setting_));
}

}  // namespace
}  // namespace roadmap::testing
