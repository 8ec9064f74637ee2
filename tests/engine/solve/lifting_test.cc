#include "engine/solve/lifting.h"

#include <gtest/gtest.h>

#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

/// Fractions with a shared denominator, and a few with one of their own.
std::vector<Rational> DrawFractions(Random& random) {
  const auto bits = [&] { return static_cast<slong>(random.Below(400)); };
  const Integer shared = DrawInteger(20 + bits(), random);
  std::vector<Rational> fractions = {0};
  for (std::size_t i = random.Below(200); i > 0; --i) {
    fractions.emplace_back(DrawInteger(bits(), random),
                           i % 50 == 1 ? DrawInteger(20 + bits(), random) : shared);
  }
  return fractions;
}

ModularImage ImageAt(const std::vector<Rational>& fractions, std::uint32_t prime) {
  ModularImage image{prime, {}};
  for (const Rational& x : fractions)
    image.values.push_back(
        fmpz_get_ui(Computed<Integer>(fmpq_mod_fmpz, x.get(), Integer(prime).get()).get()));
  return image;
}

std::vector<Rational> Unscaled(const ScaledIntegers& lifted) {
  std::vector<Rational> fractions;
  for (const Integer& numerator : lifted.numerators)
    fractions.emplace_back(numerator, lifted.denominator);
  return fractions;
}

TEST(Lifting, RecoversPlantedFractionsThoughSomePrimesAreBad) {
  Context context({.threads = 2});
  for (const std::uint64_t seed : Trials(8)) {
    Random random(seed);
    const std::vector<Rational> fractions = DrawFractions(random);
    PrimeSource primes(random, {});
    const ImageFunction image = [&](std::uint32_t prime) {
      return prime % 5 == 1 ? std::nullopt : std::optional(ImageAt(fractions, prime).values);
    };
    const ModularImage witness = ImageAt(fractions, primes.NextWitness());
    EXPECT_TRUE(Unscaled(LiftToRationals(image, witness, primes, context)) == fractions)
        << "seed " << seed;
  }
}

TEST(Lifting, GoesOnWhenAShortAnswerFailsAtTheWitness) {
  // Modulo the first four primes this number is 1.
  const std::vector<std::uint32_t> forced = {1073741827, 1073741831, 1073741833, 1073741839};
  Rational product = 1;
  for (const std::uint32_t prime : forced) product = product * prime;
  const std::vector<Rational> fractions = {product + 1};
  Context context;
  PrimeSource primes(Random(1), forced);
  const ImageFunction image = [&](std::uint32_t prime) { return ImageAt(fractions, prime).values; };
  const ModularImage witness = ImageAt(fractions, primes.NextWitness());
  EXPECT_TRUE(Unscaled(LiftToRationals(image, witness, primes, context)) == fractions);
}

TEST(Lifting, RecoversThemFromOneLongModulusAndNotFromAShortOne) {
  Context context;
  for (const std::uint64_t seed : Trials(8)) {
    Random random(seed);
    std::vector<Rational> fractions = DrawFractions(random);
    fractions.emplace_back(DrawInteger(300, random), DrawInteger(300, random));
    const auto from_power = [&](ulong exponent) {
      const auto modulus = Computed<Integer>(fmpz_pow_ui, Integer(2147483647).get(), exponent);
      std::vector<Integer> residues;
      for (const Rational& x : fractions)
        residues.push_back(Computed<Integer>(fmpq_mod_fmpz, x.get(), modulus.get()));
      return RationalsFrom(residues, modulus, context);
    };
    EXPECT_TRUE(Unscaled(from_power(256).value()) == fractions) << "seed " << seed;
    EXPECT_FALSE(from_power(4)) << "seed " << seed;
  }
}

}  // namespace
}  // namespace roadmap::testing
