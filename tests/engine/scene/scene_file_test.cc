#include <gtest/gtest.h>

#include "tests/support/problems.h"
#include "tests/support/process.h"
#include "tests/support/scenes.h"

namespace roadmap::testing {
namespace {

/// Two pieces with the same signs, each with saddles between its minima.
constexpr const char* kTwoPieces =
    "variables x, y, z\n(x^2 - 1)^2 + (y^2 - 4)^2/8 + z^2 = 3/2\nz < 1\n";

std::string SavedScene(const std::string& problem) {
  return ComputeComponents(problem, {.save = true}).scene;
}

TEST(Scenes, AnswerAsTheJobDid) {
  const ComponentsAnswer answer = ComputeComponents(kTwoPieces, {.save = true});
  const Scene scene(answer.scene);
  ASSERT_EQ(answer.samples.size(), 2);
  EXPECT_EQ(scene.Components().samples, answer.samples);
  const QueryPoint left{"left", {"-1", "2", "-1.2247"}};
  const QueryPoint right{"right", {"1", "2", "-1.2247"}};
  const QueryPoint far{"far", {"1", "-2", "-1.2247"}};
  const std::vector<PlacedPoint> labels = scene.Label({left, right, far}).points;
  EXPECT_EQ(labels[0].component, labels[1].component);
  EXPECT_NE(labels[0].component, labels[2].component);
  EXPECT_EQ(scene.Path(left, right).connectivity, Connectivity::kConnected);
  EXPECT_EQ(scene.Path(left, far).connectivity, Connectivity::kDisconnected);
  const auto reason_at = [&](const Coordinates& coordinates) {
    const std::vector<QueryPoint> points = {{"p", coordinates}};
    return ErrorOf([&] { scene.Label(points); }).value().reason();
  };
  EXPECT_EQ(reason_at({"1", "2", "1.2247"}), "POINT_BREAKS_INEQUALITY");
  EXPECT_EQ(reason_at({"0", "0", "0"}), "POINT_OFF_THE_SET");
  EXPECT_EQ(reason_at({"0"}), "BAD_POINT");
}

TEST(Scenes, AreTheSameOnAnyNumberOfThreads) {
  EXPECT_EQ(ComputeComponents(kTwoPieces, {.threads = 3, .save = true}).scene,
            SavedScene(kTwoPieces));
}

TEST(Scenes, OfTheRecursionInTheFirstFormatStillAnswer) {
  const Scene scene(ReadFile(ROADMAP_SOURCE_DIR "/tests/data/version_1_recursion.scene"));
  const ComponentsAnswer answer = scene.Components();
  ASSERT_EQ(answer.samples.size(), 2);
  for (std::size_t i = 0; i < 2; ++i)
    EXPECT_EQ(scene.Label({{"sample", answer.samples[i]}}).points[0].component, i);
  EXPECT_NE(answer.points[0].component, answer.points[1].component);
  EXPECT_EQ(scene.Path({"b", {}}, {"c", {}}).connectivity, Connectivity::kConnected);
  EXPECT_EQ(ErrorOf([&] { scene.Verify(); }).value().reason(), "NO_CERTIFICATE");
}

TEST(Scenes, OfTheFirstFormatStillOpen) {
  const Scene scene(ReadFile(ROADMAP_SOURCE_DIR "/tests/data/version_1.scene"));
  EXPECT_EQ(scene.Verify().components, 2);
  EXPECT_EQ(scene.Path({"a", {}}, {"b", {}}).connectivity, Connectivity::kDisconnected);
}

TEST(Scenes, OfTheSecondFormatStillOpen) {
  for (const auto& [method, components] :
       std::vector<std::pair<std::string, std::size_t>>{{"descent", 2},
                                                        {"recursion", 2},
                                                        {"cells", 6},
                                                        {"charts", 2},
                                                        {"union", 2},
                                                        {"gluing", 2},
                                                        {"cone", 2},
                                                        {"structure", 4}}) {
    const Scene scene(ReadFile(ROADMAP_SOURCE_DIR "/tests/data/version_2_" + method + ".scene"));
    EXPECT_EQ(scene.Verify().components, components) << method;
    EXPECT_EQ(scene.Path({"a", {}}, {"b", {}}).connectivity, Connectivity::kConnected) << method;
    EXPECT_EQ(scene.Path({"a", {}}, {"c", {}}).connectivity, Connectivity::kDisconnected) << method;
  }
}

TEST(Scenes, OfAnEmptySetWithAnUnsolvedFactorStillOpen) {
  EXPECT_EQ(
      Scene(ReadFile(ROADMAP_SOURCE_DIR "/tests/data/version_2_empty.scene")).Verify().components,
      0);
}

TEST(Scenes, RefuseDamageAndLaterVersions) {
  const std::string saved = SavedScene(kTwoPieces);
  EXPECT_FALSE(FaultIn(saved));
  EXPECT_EQ(FaultIn(kTwoPieces)->reason(), "NOT_A_SCENE");
  EXPECT_EQ(FaultIn("roadmap-scene 3" + saved.substr(15))->reason(), "SCENE_VERSION");
  EXPECT_EQ(FaultIn(saved.substr(0, saved.size() / 2))->reason(), "DAMAGED_SCENE");
  std::string flipped = saved;
  flipped[saved.size() / 2] ^= 1;
  EXPECT_EQ(FaultIn(flipped)->reason(), "DAMAGED_SCENE");
}

}  // namespace
}  // namespace roadmap::testing
