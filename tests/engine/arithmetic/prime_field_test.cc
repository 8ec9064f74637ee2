#include "engine/arithmetic/prime_field.h"

#include <gtest/gtest.h>

#include "engine/runtime/random.h"

namespace roadmap::testing {
namespace {

TEST(PrimeFields, AgreeWithWideIntegersAtTheEndsOfTheRange) {
  for (const std::uint32_t prime : {3U, 65537U, 2147483647U}) {
    const PrimeField field(prime);
    Random random(prime);
    const std::vector<Residue> values = {
        0, 1, prime - 1, prime / 2, prime / 2 + 1, static_cast<Residue>(random.Below(prime))};
    for (const Residue a : values) {
      EXPECT_EQ(field.Negate(a), (prime - a) % prime);
      if (a != 0) {
        EXPECT_EQ(std::uint64_t{a} * field.Invert(a) % prime, 1);
      }
      for (const Residue b : values) {
        EXPECT_EQ(field.Add(a, b), (std::uint64_t{a} + b) % prime);
        EXPECT_EQ(field.Multiply(a, b), std::uint64_t{a} * b % prime);
      }
    }
  }
}

}  // namespace
}  // namespace roadmap::testing
