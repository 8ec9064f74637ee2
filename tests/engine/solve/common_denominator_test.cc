#include "engine/solve/common_denominator.h"

#include <gtest/gtest.h>

#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

// Equal and zero numerators make short vectors that are not the one sought.
TEST(CommonDenominators, AreTheLeastAndNeedFarFewerBitsThanOneFraction) {
  constexpr slong kBits = 2000;
  for (const std::uint64_t seed : Trials(6)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto draw = [&] {
      Integer number = random.NonZero(9);
      while (number.Bits() < kBits)
        number = Computed<Integer>(fmpz_add_ui, (number * 65536).get(), random.Below(65536));
      return number;
    };
    const Integer denominator = draw() * 6;
    std::vector<Integer> numerators;
    while (numerators.size() < 6) numerators.push_back(draw() * 3);
    if (seed % 3 > 0) numerators[1] = seed % 3 == 1 ? numerators[0] : Integer(0);
    Integer content = denominator;
    for (const Integer& numerator : numerators)
      fmpz_gcd(content.get(), content.get(), numerator.get());

    PrimeSource primes(random, {});
    CommonDenominator common(numerators.size());
    std::vector<ModularImage> images;
    std::optional<Integer> found;
    while (!found && images.size() < kBits * 3 / 2 / 31) {
      const PrimeField field(primes.Next());
      const auto residue = [&](const Integer& x) {
        return static_cast<Residue>(fmpz_fdiv_ui(x.get(), field.prime()));
      };
      images.push_back({field.prime(), {}});
      for (const Integer& numerator : numerators)
        images.back().values.push_back(
            field.Multiply(residue(numerator), field.Invert(residue(denominator))));
      found = common.From(images);
    }
    EXPECT_TRUE(found.value() * content == Computed<Integer>(fmpz_abs, denominator.get()));
  }
}

}  // namespace
}  // namespace roadmap::testing
