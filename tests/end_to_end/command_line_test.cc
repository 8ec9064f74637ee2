#include <gmock/gmock.h>

#include <csignal>

#include "tests/support/endless.h"
#include "tests/support/process.h"

namespace roadmap::testing {
namespace {

using ::testing::HasSubstr;

const std::string kRingAndBall = ROADMAP_SOURCE_DIR "/examples/ring_and_ball.poly";
const std::string kArm = ROADMAP_SOURCE_DIR "/examples/two_link_arm.poly";

Finished Roadmap(std::vector<std::string> arguments, const std::string& input = "") {
  arguments.insert(arguments.begin(), ROADMAP_PROGRAM);
  return RunToEnd(arguments, input);
}

TEST(CommandLine, AnswersTheExamples) {
  EXPECT_THAT(Roadmap({"curves", kRingAndBall}).out, HasSubstr("2 connected components"));
  EXPECT_THAT(Roadmap({"path", kRingAndBall, "outer", "inner"}).out,
              HasSubstr("connected, by a path"));
  EXPECT_THAT(Roadmap({"path", kRingAndBall, "outer", "pole", "--json"}).out,
              HasSubstr(R"("connected":false,"path":[])"));
  EXPECT_THAT(Roadmap({"solve", kArm, "--exact"}).out, HasSubstr("2 complex solutions, 2 real"));
}

TEST(CommandLine, SaysWhatItKnowsOfEachComponent) {
  EXPECT_THAT(Roadmap({"components", "-e", "y^2 = x^2*(x - 1)"}).out,
              HasSubstr("(0, 0), dimension 0, bounded\n"));
  EXPECT_THAT(Roadmap({"components", "-e", "x = 0", "--json"}).out,
              HasSubstr(R"("facts":[{"dimension":0,"bounded":true}])"));
  EXPECT_THAT(Roadmap({"components", "-e", "x > 0", "--json"}).out,
              HasSubstr(R"("facts":[{"dimension":1,"bounded":false}])"));
  EXPECT_THAT(Roadmap({"components", "-e", "x^2 + y^2 <= 0", "--method", "cells", "--json"}).out,
              HasSubstr(R"("facts":[{"bounded":true}])"));
}

TEST(CommandLine, PrintsTheSameOnOneAndTwoThreads) {
  const std::vector<std::vector<std::string>> commands = {{"curves", kRingAndBall},
                                                          {"components", kRingAndBall},
                                                          {"path", kRingAndBall, "outer", "inner"},
                                                          {"solve", kArm, "--exact"}};
  for (std::vector<std::string> command : commands) {
    command.insert(command.end(), {"--json", "--threads", "1"});
    const Finished one = Roadmap(command);
    command.back() = "2";
    EXPECT_EQ(one.status, 0) << one.err;
    EXPECT_TRUE(one.out == Roadmap(command).out) << command.front();
  }
}

TEST(CommandLine, TakesTheProblemFromItsArguments) {
  EXPECT_THAT(Roadmap({"path", "-e", "-x^2 + 1 = y^2", "-e", "point a = (1, 0)", "-e",
                       "point b = (0, 1)", "a", "b"})
                  .out,
              HasSubstr("connected, by a path"));
}

TEST(CommandLine, ShowsAProblemAsAFileThatGivesTheSameAnswer) {
  EXPECT_THAT(Roadmap({"show", kArm}).out, HasSubstr("# complex dimension: 0\n"));
  const std::string solved = Roadmap({"solve", kArm}).out;
  EXPECT_THAT(solved, HasSubstr("2 real"));
  for (const char* format : {"text", "msolve"})
    EXPECT_EQ(Roadmap({"solve", "-"}, Roadmap({"show", kArm, "--format", format}).out).out, solved);
}

TEST(CommandLine, GivesEachRefusalItsStatusAndNoOutput) {
  const std::vector<std::tuple<Finished, int, std::string>> refusals = {
      {Roadmap({"components", "-"}, "x + = 1"), 2, "line 1, column 5"},
      {Roadmap({"components", "no-such-file"}), 2, "cannot read no-such-file"},
      {Roadmap({"components", "-", "--seed", "-1"}), 2, "--seed"},
      {Roadmap({"componets", "-"}), 2, "expected a command"},
      {Roadmap({"components", kArm, "-e", "x = 1"}), 2, "or -e"},
      {Roadmap({"components", "-e", "x = 1", "-e", "x + = 1"}), 2, "line 2, column 5"},
      {Roadmap({"show", "-e", "x > 1", "--format", "msolve"}), 3, "msolve"},
      {Roadmap({"plot", kArm}), 2, "needs -o"},
      {Roadmap({"plot", kArm, "-o", "arm.png"}), 2, ".svg or .html"},
      {Roadmap({"plot", kArm, "-o", "no-such-folder/arm.svg"}), 2, "no folder"},
      {Roadmap({"plot", "-", "-o", "-", "--axes", "a,z"}, kEndlessProblem), 2, "out of a, b, c"},
      {Roadmap({"components", "-", "--method", "descent"}, "x*y*z"), 3, "singular"},
      {Roadmap({"curves", "-", "--timeout", "0.05"}, kEndlessProblem), 4, "undecided"}};
  for (const auto& [run, status, message] : refusals) {
    EXPECT_EQ(run.status, status) << run.err;
    EXPECT_THAT(run.err, HasSubstr(message));
    EXPECT_EQ(run.out, "");
  }
}

class WithDaemon : public ::testing::Test {
 protected:
  ScratchDirectory files_;
  Process daemon_{{ROADMAPD_PROGRAM, "--listen", "127.0.0.1:0", "--data", files_.Path("data")}};
  std::string address_ = daemon_.AwaitMessage("listening on ");
};

TEST_F(WithDaemon, WatchPrintsWhatTheCommandWouldHave) {
  std::string id = Roadmap({"curves", kRingAndBall, "--server", address_, "--detach"}).out;
  id.pop_back();
  EXPECT_EQ(Roadmap({"watch", id, "--server", address_}).out,
            Roadmap({"curves", kRingAndBall}).out);
  EXPECT_THAT(Roadmap({"jobs", "--server", address_}).out,
              HasSubstr(id + "  curves      succeeded"));
}

TEST_F(WithDaemon, WatchDrawsWhatPlotWouldHave) {
  const std::string problem = "x^2 + y^2 = 1\npoint a = (1, 0)\npoint b = (0, 1)";
  std::string id = Roadmap({"plot", "-", "a", "b", "--server", address_, "--detach"}, problem).out;
  id.pop_back();
  Roadmap({"watch", id, "--server", address_, "-o", files_.Path("watched.svg")});
  EXPECT_THAT(ReadFile(files_.Path("watched.svg")), HasSubstr("a path joins a to b"));
  EXPECT_EQ(ReadFile(files_.Path("watched.svg")),
            Roadmap({"plot", "-", "a", "b", "-o", "-"}, problem).out);
}

TEST_F(WithDaemon, ControlCCancelsTheJobOnTheServer) {
  Process client({ROADMAP_PROGRAM, "curves", "-", "--server", address_}, kEndlessProblem);
  daemon_.AwaitMessage("started");
  client.Signal(SIGINT);
  EXPECT_EQ(client.Wait().status, 4);
  EXPECT_THAT(daemon_.AwaitMessage("ended"), HasSubstr("CANCELLED"));
}

TEST_F(WithDaemon, StopsOnSigtermAndIsThenReportedMissing) {
  daemon_.Signal(SIGTERM);
  EXPECT_EQ(daemon_.Wait().status, 0);
  EXPECT_EQ(Roadmap({"solve", kArm, "--server", address_}).status, 5);
}

}  // namespace
}  // namespace roadmap::testing
