#include <gtest/gtest.h>

#include "tests/support/scenes.h"

namespace roadmap::testing {
namespace {

const std::string kWeightedCone = R"(variables a, b, c, d, e
a^2*b = c^3*d + e^5
a*b >= d^3*e
point p = (1, 2, 1, 1, 1)
point q = (0, -3, 0, 2, 0)
)";

TEST(Cones, HaveOneComponentAndPathsThroughTheOrigin) {
  const ComponentsAnswer answer = ComputeComponents(kWeightedCone, {.save = true});
  EXPECT_EQ(answer.samples, std::vector<Coordinates>{Coordinates(5, "0")});
  EXPECT_EQ(answer.certainty, Certainty::kProved);
  const PathAnswer path = Scene(answer.scene).Path({"p", {}}, {"q", {}}, {.step = "0.25"});
  EXPECT_EQ(path.path.back(), (Coordinates{"0", "-3", "0", "2", "0"}));
  for (std::size_t i = 1; i < path.path.size(); ++i) {
    EXPECT_LE(DistanceBetween(path.path[i - 1], path.path[i]), 0.25);
    EXPECT_LT(Abs(ConstraintValues(SystemOf(kWeightedCone), path.path[i]).front()), Power(10, -13));
  }
}

TEST(Cones, AreNotSetsThatLackTheOriginOrThatScalingMoves) {
  EXPECT_EQ(ComputeComponents("a^2 + b^2 + c^2 + d^2 = e^2\ne != 0").samples.size(), 2);
  EXPECT_EQ(ComputeComponents("a^2 + b^2 + c^2 + d^2 = e^3 - e^2").samples.size(), 2);
}

}  // namespace
}  // namespace roadmap::testing
