#include "engine/arithmetic/residue_ring.h"

#include <gtest/gtest.h>

#include "engine/arithmetic/random_residues.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

TEST(ResidueRings, MultiplyAndInvertAsLongDivisionDoes) {
  const PrimeField field(1073741827);
  for (const std::uint64_t seed : Trials(20)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto draw = [&](std::size_t most) {
      return ModularPolynomial(field.prime(),
                               RandomResidues(2 + random.Below(most), field, random));
    };
    const ModularPolynomial divisor = draw(5);
    const ModularPolynomial modulus =
        divisor.Apply(nmod_poly_mul, draw(20).get()).Apply(nmod_poly_make_monic);
    const ModularPolynomial a = draw(60);
    const ModularPolynomial b = draw(60);
    const ResidueRing ring(modulus);
    const ModularPolynomial product =
        a.Apply(nmod_poly_mul, b.get()).Apply(nmod_poly_rem, modulus.get());
    EXPECT_EQ((ring.Multiply(a, b) - product).Degree(), -1);
    EXPECT_EQ((ring.Multiply(product, ring.Invert(a).value()) - ring.Reduce(b)).Degree(), -1);
    EXPECT_FALSE(ring.Invert(ring.Multiply(a, divisor)));
  }
}

}  // namespace
}  // namespace roadmap::testing
