// No client can take the server's memory, descriptors, streams or disk from the others.
#include <gmock/gmock.h>

#include <list>

#include "tests/support/daemon.h"
#include "tests/support/jobs.h"
#include "tests/support/streams.h"

namespace roadmap::testing {
namespace {

using ::testing::HasSubstr;

TEST(Crowd, OfWatchersThatDoNotReadHoldsLittleMemory) {
  const Daemon daemon;
  const client::Client client(daemon.address());
  std::string problem = "x0";
  for (int i = 1; i < 16; ++i) problem += "*x" + std::to_string(i);
  const v1::Job job = client.Run(Spec(problem + " != 0", v1::COMMAND_COMPONENTS));
  ASSERT_GT(job.ByteSizeLong(), 4 << 20);
  const double before = daemon.process().ResidentMegabytes();
  std::list<StalledCall> watchers;
  for (int i = 0; i < 50; ++i) ASSERT_TRUE(watchers.emplace_back(daemon.address()).Watch(job.id()));
  EXPECT_EQ(client.Get(job.id()).ByteSizeLong(), job.ByteSizeLong());
  EXPECT_LT(daemon.process().ResidentMegabytes(), before + 70);
}

TEST(Crowd, OfLargeCallsStaysWithinTheServersPartOfTheBudget) {
  constexpr int kOwnMegabytes = 64;
  const Daemon daemon({"--memory-mb", std::to_string(8 * kOwnMegabytes), "--workers", "1",
                       "--threads", "1", "--max-queries", "1", "--metrics", "127.0.0.1:0"});
  EXPECT_THAT(daemon.process().AwaitMessage("limits"),
              HasSubstr("message_mb=5 queries=1 streams=32"));
  const client::Client client(daemon.address(), {.patience = {}});
  const v1::JobSpec large = Spec("x = 1 #" + std::string(3'900'000, 'x'), v1::COMMAND_SOLVE);
  const std::string id = client.Run(LongPathSpec(50'000)).id();
  v1::QuerySceneRequest query = EndlessQuery(LabelQuery(client));
  query.mutable_paths()->mutable_ends()->DeleteSubrange(10'000, 90'000);
  const double before = daemon.process().ResidentMegabytes();
  for (const bool are_queries : {false, true}) {
    std::list<StalledCall> calls;
    for (int i = 0; i < 30; ++i) {
      StalledCall& call = calls.emplace_back(daemon.address());
      are_queries ? call.Query(query) : call.Get(id);
    }
    Await("calls in hand", [&] { return daemon.Metric("roadmap_call_bytes") > 8e6; });
    EXPECT_EQ(RefusalOf([&] { client.Submit(large); }), "SERVER_BUSY");
    EXPECT_TRUE(client.Run(Spec("x = y")).has_answer());
    EXPECT_LT(daemon.process().ResidentMegabytes(), before + kOwnMegabytes);
    calls.clear();
    Await("the calls to end", [&] {
      return daemon.Metric("roadmap_call_bytes") + daemon.Metric("roadmap_streams") == 0;
    });
  }
  EXPECT_TRUE(client::Client(daemon.address()).Run(large).has_answer());
}

TEST(Crowd, IsRefusedBeforeDescriptorsRunOutAndTheServerGoesOn) {
  const Daemon daemon({"--metrics", "127.0.0.1:0", "--threads", "1"}, UnderLimit("-n 200"));
  const client::Client client(daemon.address());
  const std::string id = client.Submit(EndlessSpec());
  {
    std::list<StalledCall> watchers;
    int watching = 0;
    for (int i = 0; i < 230; ++i)
      watching += watchers.emplace_back(daemon.address()).Watch(id) ? 1 : 0;
    EXPECT_GT(watching, 30);
    EXPECT_LT(daemon.process().OpenDescriptors(), 160);
    // A client that is connected is still served.
    EXPECT_EQ(RefusalOf([&] { client.Cancel(client.Submit(Spec("x = y"))); }), "");
  }
  Await("a new connection", [&] { return daemon.IsHealthy(); });
  EXPECT_GT(daemon.Metric("roadmap_connections_refused_total"), 0);
}

TEST(Crowd, FindsTheLimitOnOpenFilesRaised) {
  const Daemon daemon({}, UnderLimit("-S -n 100"));
  EXPECT_THAT(daemon.process().AwaitMessage("limits"), HasSubstr("streams="));
  const std::string id = client::Client(daemon.address()).Run(Spec("x = y")).id();
  const std::string limits = ReadFile("/proc/" + std::to_string(daemon.WorkerOf(id)) + "/limits");
  EXPECT_GT(std::stod(limits.substr(limits.find("Max open files") + 14)), 100);
}

class Shares : public ::testing::Test {
 protected:
  const std::string hog_token_ = "hog-0123456789abcdef";
  ScratchDirectory files_;
  Daemon daemon_{{"--tokens",
                  files_.Write("tokens", "hog " + hog_token_ + "\nmeek meek-0123456789abcdef\n"),
                  "--max-queue", "8", "--max-streams", "8", "--max-queries", "2", "--workers", "1",
                  "--threads", "1", "--metrics", "127.0.0.1:0"}};
  client::Client hog_{daemon_.address(), {.token = hog_token_}};
  client::Client meek_{daemon_.address(), {.token = "meek-0123456789abcdef"}};
};

TEST_F(Shares, OfTheQueueAndOfStreamsLeaveRoomAndARefusalNamesTheJob) {
  const std::string id = hog_.Submit(EndlessSpec());
  std::list<StalledCall> watchers;
  for (int i = 0; i < 2; ++i)
    ASSERT_TRUE(watchers.emplace_back(daemon_.address(), hog_token_).Watch(id));
  const Finished refused =
      RunToEnd({ROADMAP_PROGRAM, "solve", "-e", "x = 1", "--server", daemon_.address(),
                "--token-file", files_.Write("token", hog_token_)});
  EXPECT_EQ(refused.status, 4);
  EXPECT_THAT(refused.err, HasSubstr("share of 2 watches"));
  EXPECT_THAT(refused.err, HasSubstr("roadmap watch " + hog_.List().back().id()));
  int accepted = 0;
  while (RefusalOf([&] { hog_.Submit(EndlessSpec(accepted + 1)); }).empty())
    ASSERT_LE(++accepted, 4);
  EXPECT_EQ(RefusalOf([&] { meek_.Submit(Spec("x = y")); }), "");
  EXPECT_TRUE(
      StalledCall(daemon_.address(), "meek-0123456789abcdef").Watch(meek_.List().at(0).id()));
}

TEST_F(Shares, OfQueriesLeaveARunnerToOthers) {
  const v1::QuerySceneRequest query = LabelQuery(meek_);
  v1::QuerySceneRequest long_paths = EndlessQuery(LabelQuery(hog_));
  long_paths.mutable_options()->set_step("0.00001");
  long_paths.mutable_paths()->mutable_ends()->DeleteSubrange(1000, 99'000);
  std::list<StalledCall> calls;
  for (int i = 0; i < 2; ++i) calls.emplace_back(daemon_.address(), hog_token_).Query(long_paths);
  Await("two calls", [&] { return daemon_.Metric("roadmap_streams") == 2; });
  EXPECT_EQ(meek_.Query(query).size(), 1);
  EXPECT_LE(daemon_.Metric("roadmap_queries"), 1);
}

TEST(FullDisk, IsReportedAndJobsCanStillEndAndBeDeleted) {
  Daemon daemon({"--workers", "1", "--express-seconds", "0"}, UnderLimit("-f 2000"));
  const client::Client client(daemon.address(), {.patience = {}});
  const std::string running = client.Submit(EndlessSpec());
  const std::string large = client.Submit(LongPathSpec(10'000));
  std::vector<std::string> ids;
  const auto add = [&] {
    ids.push_back(client.Submit(Spec(
        "x = " + std::to_string(ids.size()) + " #" + std::string(20'000, 'x'), v1::COMMAND_SOLVE)));
  };
  // After a refusal the store may find a little room by emptying its log.
  for (int refusals = 0; refusals < 10 && ids.size() < 100;) {
    const std::string reason = RefusalOf(add);
    ASSERT_THAT(reason, ::testing::AnyOf("", "STORE_FULL"));
    refusals = reason.empty() ? 0 : refusals + 1;
  }
  Await("ill health", [&] { return !daemon.IsHealthy(); });
  EXPECT_TRUE(IsHealthy(daemon.address(), "liveness"));
  client.Cancel(running);
  EXPECT_EQ(client.Watch(large).failure().reason(), "STORE_FULL");
  for (const std::string& id : ids) client.Delete(client.Watch(id).id());
  Await("good health", [&] { return daemon.IsHealthy(); });
  EXPECT_TRUE(client.Run(CurveWithRoots(3, 0)).has_answer());
}

}  // namespace
}  // namespace roadmap::testing
