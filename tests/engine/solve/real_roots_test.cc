#include "engine/solve/real_roots.h"

#include <gtest/gtest.h>

#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

TEST(RealRoots, IsolatesPlantedRootsHoweverClose) {
  for (const std::uint64_t seed : Trials(10)) {
    Random random(seed);
    std::vector<Rational> roots = {0};
    for (int i = 0; i < 8; ++i) {
      roots.push_back(roots.back() + Rational(1 + random.Below(9)) *
                                         Power(10, 3 - static_cast<slong>(random.Below(40))));
    }
    const Rational shift = roots[random.Below(roots.size())];
    IntegerPolynomial f(std::vector<Integer>{1, 0, 1});
    for (Rational& root : roots) {
      root = root - shift;
      const IntegerPolynomial factor(std::vector{Integer::CopyOf(fmpq_numref(root.get())) * -1,
                                                 Integer::CopyOf(fmpq_denref(root.get()))});
      fmpz_poly_mul(f.get(), f.get(), factor.get());
    }
    Context context;
    const std::vector<RootInterval> found = IsolateRealRoots(f, context);
    ASSERT_EQ(found.size(), roots.size()) << "seed " << seed;
    for (std::size_t i = 0; i < roots.size(); ++i) {
      const RootInterval tight = Refined(f, found[i], 200);
      EXPECT_TRUE(tight.low.ToRational() <= roots[i] && roots[i] <= tight.high.ToRational());
      EXPECT_GE(tight.Enclosure().AccurateBits(), 199) << "seed " << seed;
    }
  }
}

TEST(RealRoots, AreAsManyAsSturmsTheoremCountsAndEachHasAChangeOfSign) {
  Context context;
  for (const std::uint64_t seed : Trials(40)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    std::vector<Integer> coefficients(2 + random.Below(25));
    for (Integer& c : coefficients) c = random.NonZero(std::int64_t{1} << random.Below(50));
    const IntegerPolynomial f(coefficients);
    if (fmpz_poly_is_squarefree(f.get()) == 0) continue;
    const std::vector<RootInterval> roots = IsolateRealRoots(f, context);
    EXPECT_EQ(roots.size(), fmpz_poly_num_real_roots_sturm(f.get()));
    const auto sign_at = [&](const Float& x) {
      return Computed<Rational>(fmpz_poly_evaluate_fmpq, f.get(), x.ToRational().get()).Sign();
    };
    for (std::size_t i = 0; i < roots.size(); ++i) {
      EXPECT_TRUE(i == 0 || roots[i - 1].high <= roots[i].low);
      const RootInterval tight = Refined(f, roots[i], 100);
      EXPECT_EQ(sign_at(tight.low) * sign_at(tight.high), tight.IsExact() ? 0 : -1);
    }
  }
}

}  // namespace
}  // namespace roadmap::testing
