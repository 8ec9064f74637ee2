#include <gtest/gtest.h>

#include <grpcpp/create_channel.h>

#include "server/server.h"
#include "server/store/job_rules.h"
#include "tests/support/jobs.h"

namespace roadmap::testing {
namespace {

class Service : public ::testing::Test {
 protected:
  server::Server server_{{.listen = "127.0.0.1:0", .workers = 1, .job = {1}}};
  std::string address_ = "127.0.0.1:" + std::to_string(server_.port());
  client::Client client_{address_};
};

TEST_F(Service, StreamsNumberedEventsAndResumesAfterAny) {
  std::vector<v1::Event> events;
  const v1::Job job = client_.Run(Spec("x^2 + y^2 - z^2 = -1"),
                                  [&](const v1::Event& event) { events.push_back(event); });
  EXPECT_EQ(job.answer().curves().components(), 2);
  EXPECT_TRUE(events.at(0).has_progress());
  EXPECT_TRUE(events.back().has_finished());
  EXPECT_EQ(std::ranges::count_if(events, &v1::Event::has_curve),
            job.answer().curves().curves_size());
  std::uint64_t seen = 2;
  client_.Watch(job.id(), [&](const v1::Event& event) { EXPECT_EQ(event.number(), ++seen); }, seen);
  EXPECT_EQ(seen, events.size());
  EXPECT_EQ(client_.Watch(job.id(), {}, seen).state(), v1::JOB_STATE_SUCCEEDED);
}

TEST_F(Service, GoesOnServingAfterBadInput) {
  EXPECT_EQ(client_.Run(Spec("x +* \xff")).failure().kind(), v1::FAILURE_KIND_BAD_INPUT);
  EXPECT_EQ(client_.Run(Spec("x*y*z", v1::COMMAND_SOLVE)).failure().kind(),
            v1::FAILURE_KIND_UNSUPPORTED);
  EXPECT_EQ(RefusalOf([&] { client_.Submit({}); }), "UNKNOWN_COMMAND");
  EXPECT_EQ(RefusalOf([&] { client_.Get("none"); }), "JOB_NOT_FOUND");
  EXPECT_EQ(client_.Run(Spec("x^2 = 2", v1::COMMAND_SOLVE)).answer().solve().real_size(), 2);
}

TEST_F(Service, TakesALargeProgramButNoLargeOptions) {
  v1::JobSpec spec = Spec("", v1::COMMAND_SHOW);
  for (int i = 0; i < 2000; ++i) spec.mutable_program()->add_instructions()->set_constant("1");
  EXPECT_EQ(client_.Get(client_.Submit(spec)).spec().program().instructions_size(), 2000);
  spec.set_from(std::string(3000, 'a'));
  EXPECT_EQ(RefusalOf([&] { client_.Submit(spec); }), "BAD_OPTION");
}

TEST_F(Service, CancelsQueuedAndRunningJobs) {
  const std::string running = client_.Submit(Spec(kEndlessProblem));
  const std::string queued = client_.Submit(Spec("x = y"));
  EXPECT_EQ(client_.Get(queued).state(), v1::JOB_STATE_QUEUED);
  client_.Cancel(queued);
  EXPECT_EQ(client_.Watch(queued).state(), v1::JOB_STATE_CANCELLED);
  const v1::Job job =
      client_.Watch(running, [&](const v1::Event& /*event*/) { client_.Cancel(running); });
  EXPECT_EQ(job.state(), v1::JOB_STATE_CANCELLED);
  EXPECT_FALSE(job.has_answer());
}

TEST_F(Service, ListsJobsInOrderAcrossPages) {
  std::vector<std::string> submitted;
  for (int i = 0; i < 130; ++i)
    submitted.push_back(client_.Submit(Spec("x = " + std::to_string(i))));
  std::vector<std::string> listed;
  for (const v1::Job& job : client_.List()) listed.push_back(job.id());
  EXPECT_EQ(listed, submitted);
}

TEST_F(Service, SendsLargeResultsInPiecesAndPastAReaderThatStalls) {
  std::string problem = "x0";
  for (int i = 1; i < 16; ++i) problem += "*x" + std::to_string(i);
  const std::string id = client_.Submit(Spec(problem + " != 0", v1::COMMAND_COMPONENTS));
  grpc::ClientContext context;
  v1::WatchJobRequest request;
  request.set_id(id);
  const auto stub = v1::RoadmapService::NewStub(
      grpc::CreateChannel(address_, grpc::InsecureChannelCredentials()));
  const auto stalled = stub->WatchJob(&context, request);
  const v1::Job job = client_.Watch(id);
  EXPECT_GT(job.ByteSizeLong(), 4 << 20);
  EXPECT_EQ(client_.Get(id).answer().components().samples_size(), 1 << 16);
  EXPECT_TRUE(client_.Run(Spec("x = y")).has_answer());
  context.TryCancel();
}

TEST_F(Service, ADroppedWatchDoesNotCancel) {
  const std::string id = client_.Submit(EndlessSpec());
  EXPECT_THROW(client_.Watch(id, [](const v1::Event&) { throw std::logic_error("enough"); }),
               std::logic_error);
  EXPECT_EQ(client_.Get(id).state(), v1::JOB_STATE_RUNNING);
}

TEST(ExpressLane, RunsAShortJobPastLongOnes) {
  server::Server server({.workers = 1, .express_seconds = 0.5, .job = {1}});
  const client::Client client(server.InProcessChannel());
  AwaitStart(client, client.Submit(EndlessSpec(1)));
  const std::string second = client.Submit(EndlessSpec(2));
  EXPECT_TRUE(client.Run(Spec("x = y")).has_answer());
  // Running out of its express time is no failure of the long job.
  EXPECT_LE(client.Get(second).state(), v1::JOB_STATE_RUNNING);
}

TEST(TimeLimit, OfTheServerCapsAJobsOwn) {
  server::Server server({.job = {1, 0.05}});
  v1::JobSpec spec = EndlessSpec();
  spec.mutable_options()->set_timeout_seconds(1e6);
  EXPECT_EQ(client::Client(server.InProcessChannel()).Run(spec).failure().kind(),
            v1::FAILURE_KIND_TIMEOUT);
}

TEST(TimeLimit, IsFollowedByWhatWasProved) {
  server::Server server({.job = {1}});
  const client::Client client(server.InProcessChannel());
  // Two parts with a thin, curved gap between them.
  v1::JobSpec spec = Spec(
      "0 < a < 1; 0 < b < 1; 0 < c < 1; 0 < d < 1; 0 < e < 1; 0 < f < 1\n"
      "let r = (a - 0.5)^2 + (b - 0.5)^2 + (c - 0.5)^4 + (d - 0.5)^2 + (e - f)^2 + a*b*c/9\n"
      "r > 0.2 or r + a^3/10^6 < 0.1999999",
      v1::COMMAND_COMPONENTS);
  spec.mutable_options()->set_method(v1::METHOD_CELLS);
  // On a busy machine, time may be up before anything is proved, or the worker too late to tell it.
  for (int tries = 1;; ++tries) {
    spec.mutable_options()->set_timeout_seconds(0.02 * tries);
    const std::string limit = server::TimeLimitFailure(0.02 * tries).message();
    const std::string said = client.Run(spec).failure().message();
    ASSERT_EQ(said.substr(0, limit.size()), limit);
    if (said.find("proved") == std::string::npos && tries < 30) continue;
    EXPECT_EQ(said.find("time limit", limit.size()), std::string::npos) << said;
    EXPECT_NE(said.find("proved to be at"), std::string::npos) << said;
    EXPECT_NE(said.find("(at the stage '"), std::string::npos) << said;
    break;
  }
}

TEST(TimeLimit, HoldsWhileAJobWaitsForAnIdenticalOne) {
  server::Server server({.workers = 2, .job = {1}});
  const client::Client client(server.InProcessChannel());
  v1::JobSpec spec = EndlessSpec();
  const std::string first = client.Submit(spec);
  AwaitStart(client, first);
  spec.mutable_options()->set_timeout_seconds(0.05);
  EXPECT_EQ(client.Run(spec).failure().reason(), "TIMEOUT");
  EXPECT_EQ(client.Get(first).state(), v1::JOB_STATE_RUNNING);
}

TEST(TimeLimit, BoundsAWholeBatchOfQueries) {
  for (const bool is_the_servers : {false, true}) {
    server::Server server({.job = {1}, .query_seconds = is_the_servers ? 0.3 : 0});
    const client::Client client(server.InProcessChannel());
    v1::QuerySceneRequest batch = EndlessQuery(LabelQuery(client));
    if (!is_the_servers) batch.mutable_options()->set_timeout_seconds(0.3);
    EXPECT_EQ(RefusalOf([&] { client.Query(batch); }), "TIMEOUT");
  }
}

TEST_F(Service, RefusesAPortInUse) {
  EXPECT_THROW(server::Server({.listen = address_}), std::runtime_error);
}

}  // namespace
}  // namespace roadmap::testing
