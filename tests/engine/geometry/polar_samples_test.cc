#include "engine/geometry/polar_samples.h"

#include <gtest/gtest.h>

#include "engine/geometry/critical_count.h"
#include "engine/solve/finite_sets.h"
#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

using PolarSampling = WithSetting;

TEST_F(PolarSampling, GenericEquationsHaveAsManyCriticalPointsAsPredicted) {
  Random random(3);
  const System set = SystemOf(Declaration(3) + DensePolynomial(3, 3, random) + "\n" +
                              DensePolynomial(3, 2, random));
  const std::vector<Parametrization> samples = PolarSamples(set.equations, 3, 0.5, setting_);
  ASSERT_EQ(samples.size(), 2);
  EXPECT_EQ(PredictedCriticalPoints(set.equations, 3), 18);
  EXPECT_EQ(samples[0].q.Degree(), 18);
  EXPECT_EQ(samples[1].q.Degree(), 6);
  for (const Parametrization& sample : samples)
    EXPECT_TRUE(AllVanishOn(sample, set.equations, setting_));
  EXPECT_TRUE(SampleSizes(2, 3, 0.25)[0] == Rational(16 * 40) * Power(6, 10));
}

}  // namespace
}  // namespace roadmap::testing
