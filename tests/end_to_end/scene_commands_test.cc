#include <gmock/gmock.h>

#include "tests/support/daemon.h"

namespace roadmap::testing {
namespace {

using ::testing::HasSubstr;

constexpr const char* kBlockedArm = ROADMAP_SOURCE_DIR "/examples/blocked_arm.poly";

TEST(SceneCommands, SaveLabelJoinAndVerify) {
  const ScratchDirectory files;
  const std::string scene = files.Path("arm.scene");
  ASSERT_EQ(RunToEnd({ROADMAP_PROGRAM, "components", kBlockedArm, "--save", scene}).status, 0);
  EXPECT_THAT(RunToEnd({ROADMAP_PROGRAM, "path", "--load", scene, "start", "goal"}).out,
              HasSubstr("not connected"));
  const std::string csv = RunToEnd({ROADMAP_PROGRAM, "path", "--load", scene, "start",
                                    "(0.6, -0.8, -1, 0)", "--format", "csv"})
                              .out;
  EXPECT_THAT(csv, ::testing::StartsWith("c1,s1,c2,s2\n0.8,0.6,0,1\n"));
  const std::string labels = RunToEnd({ROADMAP_PROGRAM, "label", "--load", scene, "--batch",
                                       files.Write("path.csv", csv), "--format", "csv"})
                                 .out;
  EXPECT_EQ(std::ranges::count(labels, '\n'), std::ranges::count(csv, '\n'));
  EXPECT_THAT(
      RunToEnd({ROADMAP_PROGRAM, "path", kBlockedArm, "start", "shelf", "--format", "matrix"}).out,
      ::testing::EndsWith("\n0.8 -0.6 0 -1 \n\n"));
  const std::string swapped =
      files.Write("swapped.csv", "\xef\xbb\xbfs1;c1;note;c2;s2\r\n0.6;0.8;a;0;1\r\n;;;;\r\n");
  EXPECT_THAT(
      RunToEnd({ROADMAP_PROGRAM, "label", "--load", scene, "--batch", swapped, "--format", "csv"})
          .out,
      HasSubstr("\n0.8,0.6,0,1,"));
  const Finished inside = RunToEnd({ROADMAP_PROGRAM, "label", "--load", scene, "0,1,1,0"});
  EXPECT_EQ(inside.status, 2);
  EXPECT_THAT(inside.err, HasSubstr("inequality on line 10"));
  EXPECT_THAT(RunToEnd({ROADMAP_PROGRAM, "verify", scene}).out, HasSubstr("not rechecked"));
  EXPECT_EQ(
      RunToEnd({ROADMAP_PROGRAM, "verify", files.Write("cut", ReadFile(scene).substr(0, 900))})
          .status,
      2);
}

TEST(SceneCommands, AskAJobAfterARestart) {
  Daemon daemon;
  const auto run = [&](std::vector<std::string> words) {
    words.insert(words.begin(), ROADMAP_PROGRAM);
    words.insert(words.end(), {"--server", daemon.address()});
    return RunToEnd(words);
  };
  std::string id = run({"components", kBlockedArm, "--detach"}).out;
  id.pop_back();
  const std::string first = run({"watch", id}).out;
  daemon.Start();
  EXPECT_EQ(run({"components", "--job", id}).out, first);
  EXPECT_EQ(run({"delete", id}).status, 0);
  EXPECT_EQ(run({"label", "--job", id, "start"}).status, 2);
}

}  // namespace
}  // namespace roadmap::testing
