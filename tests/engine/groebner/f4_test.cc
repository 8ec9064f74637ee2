#include "engine/groebner/f4.h"

#include <gtest/gtest.h>

#include "engine/groebner/dimension.h"
#include "tests/support/planted.h"
#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

Residue TermsAt(const ModularTerms& terms, const std::vector<std::int64_t>& point,
                const PrimeField& field) {
  Residue sum = 0;
  for (auto [exponents, product] : terms) {
    for (std::size_t i = 0; i < point.size(); ++i) {
      for (int k = 0; k < exponents[i]; ++k)
        product = field.Multiply(product, ResidueOf(point[i], field));
    }
    sum = field.Add(sum, product);
  }
  return sum;
}

// Elements of the ideal of n points that leave n standard monomials are a Gröbner basis of it.
TEST(F4, FindsTheBasisOfPlantedPointsWithEveryKernel) {
  const Context context;
  for (const std::uint64_t seed : Trials(4)) {
    Random random(seed);
    const PlantedSystem planted(random);
    const IntegerSystem integers(planted.system);
    for (const VectorKernels* kernels : SupportedKernels()) {
      SCOPED_TRACE(std::string(kernels->name) + ", seed " + std::to_string(seed));
      const PrimeField field(2147483647, *kernels);
      const GroebnerBasis basis(integers.shape(), integers.Reduce(field.prime()), field,
                                GroebnerBasis::Tracing::kOff, context);
      ASSERT_EQ(Dimension(basis.LeadingMonomials(), 3, context), 0);
      EXPECT_EQ(CountStandardMonomials(basis.LeadingMonomials(), 3, context), 12);
      for (const ModularTerms& element : basis.Elements()) {
        for (const auto& point : planted.points) EXPECT_EQ(TermsAt(element, point, field), 0);
      }
    }
  }
}

TEST(F4, AReplayEqualsAFullRunAtAnotherPrime) {
  const Context context;
  const PrimeField first(1073741827);
  const PrimeField second(2147483647);
  for (const std::uint64_t seed : Trials(4)) {
    Random random(seed);
    const IntegerSystem integers(PlantedSystem(random).system);
    GroebnerBasis traced(integers.shape(), integers.Reduce(first.prime()), first,
                         GroebnerBasis::Tracing::kOn, context);
    const GroebnerBasis full(integers.shape(), integers.Reduce(second.prime()), second,
                             GroebnerBasis::Tracing::kOff, context);
    EXPECT_EQ(traced.TakeTrace().Replay(integers.Reduce(second.prime()), second, context),
              full.pool())
        << "seed " << seed;
  }
}

// These matrices are large enough for combinations of rows, and for threads. A traced run takes the
// rows themselves. With the least prime a combination vanishes by chance one time in three.
TEST(F4, CombinationsOfRowsGiveTheSameBasisOnAnyNumberOfThreads) {
  Context threads({.threads = 3});
  const Context alone;
  Random random(1);
  const IntegerSystem integers(SystemOf(DenseSystem(std::vector(8, 2), random)));
  for (const std::uint32_t prime : {3U, 2147483647U}) {
    const auto basis = [&](GroebnerBasis::Tracing tracing, auto& context) {
      return GroebnerBasis(integers.shape(), integers.Reduce(prime), PrimeField(prime), tracing,
                           context);
    };
    const GroebnerBasis plain = basis(GroebnerBasis::Tracing::kOn, alone);
    EXPECT_TRUE(basis(GroebnerBasis::Tracing::kOn, threads).pool() == plain.pool());
    EXPECT_TRUE(basis(GroebnerBasis::Tracing::kOff, threads).pool() == plain.pool());
    if (prime > 3) {
      EXPECT_EQ(CountStandardMonomials(plain.LeadingMonomials(), 8, alone), 256);
    }
  }
}

TEST(F4, AReplayNoticesThatALeadingTermIsGone) {
  const Context context;
  const IntegerSystem integers(SystemOf("65537*x^2 + x = 1\ny^2 = x"));
  GroebnerBasis traced(integers.shape(), integers.Reduce(1073741827), PrimeField(1073741827),
                       GroebnerBasis::Tracing::kOn, context);
  EXPECT_FALSE(traced.TakeTrace().Replay(integers.Reduce(65537), PrimeField(65537), context));
}

}  // namespace
}  // namespace roadmap::testing
