#include "engine/steps/step.h"

#include <gtest/gtest.h>

#include "engine/solve/parametrized_point.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

TEST(Steps, AChordDoesNotCrossAThinWallOrJumpSheets) {
  const auto has_chord = [](const std::string& text, Relation relation,
                            const std::vector<Rational>& a, const std::vector<Rational>& b) {
    const Region region({{0, 1}, {{SystemOf(text).equations[0], relation, 1}}});
    return StepProver<double>(region, kDoubleBits)
               .Chord(ParametrizedPoint::FromRationals(a), ParametrizedPoint::FromRationals(b), 9,
                      {}) != nullptr;
  };
  EXPECT_FALSE(has_chord("(x - 1/3)^2 + y^2/10^9 - 2/10^30", Relation::kGreater, {0, 0}, {1, 0}));
  EXPECT_TRUE(has_chord("(x - 1/3)^2 + y^2/10^9 + 1", Relation::kGreater, {0, 0}, {1, 0}));
  EXPECT_FALSE(
      has_chord("(x - y)*(x - y - 1/10^6)", Relation::kEqual, {0, 0}, {1 + Power(10, -6), 1}));
  EXPECT_TRUE(has_chord("(x - y)*(x - y - 1/10^6)", Relation::kEqual, {0, 0}, {1, 1}));
}

}  // namespace
}  // namespace roadmap::testing
