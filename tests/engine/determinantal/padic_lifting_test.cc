#include "engine/determinantal/padic_lifting.h"

#include <gtest/gtest.h>

#include "engine/solve/traced_system.h"
#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

using PadicLifting = WithSetting;

TEST_F(PadicLifting, GivesTheRationalsOfChineseRemainders) {
  for (const std::uint64_t seed : Trials(3)) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const System system = SystemOf(DenseSystem({2, 3}, random));
    const std::vector<std::int64_t> form = {37, 1};
    TracedSystem traced(system, form, setting_);
    const ScaledIntegers expected =
        LiftToRationals([&](std::uint32_t prime) { return traced.Image(prime); }, traced.witness(),
                        traced.primes(), context_);
    const Parametrization set = Unflattened(expected, form);
    const ScaledIntegers found =
        determinantal::LiftSimplePoints(system, ModularPoints::Of(set, set.q, 1073741827).value(),
                                        form, traced.witness(), random, context_)
            .value();
    EXPECT_TRUE(found.numerators == expected.numerators);
    EXPECT_TRUE(found.denominator == expected.denominator);
  }
}

}  // namespace
}  // namespace roadmap::testing
