#include "engine/solve/finite_solver.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "tests/support/planted.h"
#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

using Counts = std::pair<slong, std::size_t>;

Parametrization ExactSet(const System& system, std::vector<std::uint32_t> forced_primes = {}) {
  Context context;
  return Solve(system, {context, Random(1), std::move(forced_primes)}).value().parametrization;
}

/// Checks the parametrization by substitution over Q, and counts its complex and real points.
Counts Verified(const std::string& problem, std::vector<std::uint32_t> forced_primes = {}) {
  const System system = SystemOf(problem);
  const Parametrization set = ExactSet(system, std::move(forced_primes));
  if (set.q.Degree() == 0) return {0, 0};
  const RationalPolynomial q(set.q);
  const RationalPolynomial inverse = RationalPolynomial(set.q.Derivative()).InverseModulo(q);
  std::vector<RationalPolynomial> point;
  for (const IntegerPolynomial& v : set.v) point.push_back(RationalPolynomial(v) * inverse % q);
  for (const Polynomial& equation : system.equations) EXPECT_EQ((equation(point) % q).Degree(), -1);
  Context context;
  return {set.q.Degree(), IsolateRealRoots(set.q, context).size()};
}

TEST(ExactSolver, ReachesTheBezoutNumberOnDenseSystems) {
  for (const std::uint64_t seed : Trials(5)) {
    Random random(seed);
    std::string problem = Declaration(3);
    for (const int degree : {2, 2, 3}) problem += DensePolynomial(3, degree, random) + "\n";
    EXPECT_EQ(Verified(problem).first, 12) << problem;
  }
}

TEST(ExactSolver, TakesOverdeterminedInconsistentAndNonRadicalSystems) {
  EXPECT_EQ(Verified("x^2 = 1\ny^2 = 1\nx*y = 1\nx + y = 2*x\n0 = 0"), Counts(2, 2));
  EXPECT_EQ(Verified("x^2 + y^2 = 1\nx^2 + y^2 = 2"), Counts(0, 0));
  EXPECT_EQ(Verified("(x^2 - 2)^2\n(y - x)^2*(y^2 + 1)\n(x^2 - 2)*(y - x)"), Counts(6, 2));
  EXPECT_EQ(Verified("x^2\nx*y\ny^2"), Counts(1, 1));
}

TEST(ExactSolver, SeparatesPointsThatShareEveryCoordinate) {
  EXPECT_EQ(Verified("x^3 = x\ny^3 = y\nz^2 = -1"), Counts(18, 0));
}

TEST(ExactSolver, ReportsInfinitelyManySolutions) {
  Context context;
  EXPECT_FALSE(Solve(SystemOf("x*y = 0\nx*(x - 1) = 0"), {context, Random(1)}));
  EXPECT_EQ(DimensionOf(SystemOf("variables x, y, z\nx*y\nx*z"), {context, Random(1)}), 2);
}

TEST(ExactSolver, SurvivesBadPrimes) {
  const std::vector<std::uint32_t> primes = {1073741827, 1073741831, 1073741833};
  const std::string all = "1073741827*1073741831*1073741833";
  // Modulo each, a solution runs off to infinity, two merge, or a curve of them appears.
  EXPECT_EQ(Verified(all + "*x^2 + x = 1\ny = x", primes), Counts(2, 2));
  EXPECT_EQ(Verified("x*(x - " + all + ")\ny^2 = 2", primes), Counts(4, 4));
  EXPECT_EQ(Verified("x*y = 1\n(1 + " + all + ")*x*y + " + all + "*x = 1", primes), Counts(1, 1));
  // A prime that turns bad only after the trace is learnt.
  EXPECT_EQ(Verified("1073741831*x^3 + 10^40*x = 1\ny = x^2", primes), Counts(3, 1));
}

TEST(ExactSolver, ReturnsPlantedPoints) {
  Context context;
  for (const std::uint64_t seed : Trials(4)) {
    Random random(seed);
    const PlantedSystem planted(random, seed % 2 == 0);
    const Solutions found = Solve(planted.system, {context, Random(seed)}).value();
    EXPECT_EQ(found.real.size(), planted.points.size());
    for (const auto& point : planted.points) {
      const auto is_it = [&](const AlgebraicPointPtr& other) {
        return Overlap(other->Enclosure(128), Enclose({point.begin(), point.end()}), 3);
      };
      EXPECT_EQ(std::ranges::count_if(found.real, is_it), 1) << "seed " << seed;
    }
  }
}

}  // namespace
}  // namespace roadmap::testing
