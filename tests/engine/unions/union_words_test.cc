#include "tests/support/reading.h"
#include "tests/support/scenes.h"

namespace roadmap::testing {
namespace {

constexpr const char* kBranchesAndALine = "x*y = sqrt(2) or x + y = 4";

TEST(UnionWords, KeepAUnionWhole) {
  const ComponentsAnswer saved = ComputeComponents(kBranchesAndALine, {.save = true});
  const Scene scene(saved.scene);
  EXPECT_EQ(scene.Components().samples, saved.samples);
  const std::vector<QueryPoint> points = {
      {"a", {"0", "4"}}, {"b", {"1", "1.4142"}}, {"c", {"-1", "-1.4142"}}};
  const LabelsAnswer labels = scene.Label(points);
  EXPECT_EQ(labels.points[0].component, labels.points[1].component);
  EXPECT_NE(labels.points[0].component, labels.points[2].component);
  EXPECT_EQ(scene.Path(points[0], points[1]).connectivity, Connectivity::kConnected);
  EXPECT_EQ(scene.Verify().components, 2);
}

TEST(UnionWords, FailToVerifyForAnotherFormula) {
  std::string text = ComputeComponents(kBranchesAndALine, {.save = true}).scene;
  text.replace(text.find("= 4"), 3, "= 2");
  EXPECT_EQ(ErrorOf([&] { Scene(WithChecksum(text)).Verify(); })->reason(), "VERIFICATION_FAILED");
}

}  // namespace
}  // namespace roadmap::testing
