#include "engine/certify/inner_products.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

TEST(InnerProducts, OfFloatsErrByAboutOneRounding) {
  for (const std::uint64_t seed : Trials(300)) {
    Random random(seed);
    const slong bits = std::array{64, 128, 128, 200}[seed % 4];
    const WorkingPrecision precision(bits);
    const auto draw = [&] {
      if (random.Below(8) == 0) return Float();
      const Float ones = Shifted(1.0, bits) - 1.0;
      const Float mantissa =
          random.Below(4) == 0 ? ones : Float(DrawInteger(random.Below(bits), random));
      return Shifted(RoundedTo<Float>(mantissa), random.NonZero(seed % 3 == 0 ? 200 : 2));
    };
    std::vector<Float> a(1 + random.Below(9));
    std::vector<Float> b(a.size());
    for (Float& x : a) x = draw();
    for (Float& x : b) x = draw();
    // Half of the sums cancel.
    if (random.Below(2) == 0) {
      a.push_back(-a.front());
      b.push_back(b.front());
    }
    Rational exact = 0;
    Rational size = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
      exact = exact + a[i].ToRational() * b[i].ToRational();
      size = size + Abs(a[i]).ToRational() * Abs(b[i]).ToRational();
    }
    const Rational error = SumOfProducts(a.data(), b.data(), 1, a.size()).ToRational() - exact;
    const Rational roundings = bits == 128 ? Rational(101, 100) : Rational(std::ssize(a) + 1);
    ASSERT_LE(std::max(error, -error), size * roundings * Power(2, -bits)) << "seed " << seed;
  }
}

}  // namespace
}  // namespace roadmap::testing
