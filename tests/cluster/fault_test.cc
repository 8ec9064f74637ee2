#include <gmock/gmock.h>

#include <atomic>
#include <csignal>
#include <list>

#include "tests/cluster/nats_servers.h"
#include "tests/support/jobs.h"

namespace roadmap::testing {
namespace {

/// The job that a replica's one worker has started and not ended, if any.
std::string JobInHand(Replica& replica) {
  const std::string log = replica.process().Messages();
  const std::size_t start = log.rfind("started job=");
  const bool is_at_work =
      start != std::string::npos && log.find("ended job=", start) == std::string::npos;
  return is_at_work ? log.substr(log.find('=', start) + 1, 32) : "";
}

class Faults : public ::testing::Test {
 protected:
  struct Watched {
    std::string id;
    std::uint32_t components;
    std::vector<std::string> events = {};
    std::jthread watcher = {};
  };

  Faults() {
    for (int i = 0; i < 3; ++i) {
      const Replica& replica = replicas_.emplace_back(
          nats_, std::vector<std::string>{"--lease-seconds", "2", "--max-crashes", "10"});
      clients_.emplace_back(replica.address(), client::ConnectOptions{.patience = {}});
    }
  }

  /// The replica that is neither killed nor frozen.
  client::Client Survivor() const {
    return client::Client(replicas_[2].address(), {.waits_for_first_answer = true});
  }

  /// Each job is watched from its start, and on the next replica whenever one fails.
  void Submit(int count) {
    for (; count > 0; --count) {
      const int number = static_cast<int>(jobs_.size());
      const int roots = 3 + number % 6;
      Watched& job =
          jobs_.emplace_back(Survivor().Submit(CurveWithRoots(roots, number)), roots / 2 + 1);
      job.watcher = std::jthread([this, &job, replica = number]() mutable {
        const auto record = [&](const v1::Event& event) {
          EXPECT_EQ(event.number(), job.events.size() + 1);
          job.events.push_back(event.SerializeAsString());
        };
        for (int tries = 0; tries < 1000; ++tries, ++replica, ++resumed_) {
          if (RefusalOf([&] {
                clients_[replica % 3].Watch(job.id, record, job.events.size());
              }).empty())
            return;
          std::this_thread::sleep_for(std::chrono::milliseconds(200));
        }
      });
    }
  }

  /// Stops a replica in the middle of a job, and returns that job.
  std::string FreezeAtWork(Replica& replica) {
    for (int tries = 0; tries < 200; ++tries) {
      Submit(1);
      replica.process().Freeze();
      if (std::string id = JobInHand(replica); !id.empty()) return id;
      replica.process().Signal(SIGCONT);
    }
    throw std::runtime_error("the replica was never at work");
  }

  NatsServers nats_{3};
  std::deque<Replica> replicas_;
  std::deque<client::Client> clients_;
  std::atomic<int> resumed_ = 0;
  std::list<Watched> jobs_;
};

TEST_F(Faults, EveryAcknowledgedJobEndsOnceWithTheRightAnswer) {
  Submit(15);
  const std::string frozen = FreezeAtWork(replicas_[1]);
  Submit(15);
  const std::string killed = FreezeAtWork(replicas_[0]);
  replicas_[0].process().Signal(SIGKILL);
  for (const std::string& id : {frozen, killed}) EXPECT_GT(Survivor().Watch(id).crashes(), 0);
  replicas_[1].process().Signal(SIGCONT);
  Submit(30);
  nats_.Kill(nats_.LeaderOf("roadmap_ledger"));
  Submit(std::max(20, 100 - static_cast<int>(jobs_.size())));

  const client::Client thawed(replicas_[1].address(), {.waits_for_first_answer = true});
  for (Watched& job : jobs_) {
    job.watcher.join();
    // The thawed replica now tells the same story as was seen at the time.
    std::vector<std::string> events;
    int endings = 0;
    const v1::Job ended = thawed.Watch(job.id, [&](const v1::Event& event) {
      events.push_back(event.SerializeAsString());
      endings += event.has_finished() ? 1 : 0;
    });
    EXPECT_EQ(ended.answer().curves().components(), job.components) << ended.failure().message();
    EXPECT_EQ(endings, 1);
    EXPECT_TRUE(events == job.events);
  }
  EXPECT_EQ(thawed.List().size(), jobs_.size());
  EXPECT_GT(resumed_, 0);
}

TEST(Takeover, AWatchResumesOnAnotherReplicaWhichCanCancelAndQuery) {
  const NatsServers nats;
  Replica first(nats, {"--lease-seconds", "1"});
  const client::Client doomed(first.address(), {.patience = {}});
  v1::QuerySceneRequest query;
  query.set_job(doomed.Run(Spec("x^2 + y^2 != 1", v1::COMMAND_COMPONENTS)).id());
  query.mutable_components();
  const std::string id = doomed.Submit(EndlessSpec());
  AwaitStart(doomed, id);
  const Replica second(nats, {"--lease-seconds", "1"});
  std::uint64_t seen = 0;
  EXPECT_NE(RefusalOf([&] {
              doomed.Watch(id, [&](const v1::Event& event) {
                seen = event.number();
                first.process().Signal(SIGKILL);
              });
            }),
            "");
  const client::Client client(second.address());
  const v1::Job job = client.Watch(
      id,
      [&](const v1::Event& event) {
        EXPECT_EQ(event.number(), ++seen);
        if (client.Get(id).crashes() > 0) client.Cancel(id);
      },
      seen);
  EXPECT_EQ(job.state(), v1::JOB_STATE_CANCELLED);
  EXPECT_EQ(client.Query(query).at(0).components().components(), 2);
}

TEST(Takeover, HeartbeatsKeepAJobAndADrainHandsItOn) {
  const NatsServers nats;
  Replica first(nats, {"--lease-seconds", "2", "--drain-seconds", "0"});
  const std::string id = client::Client(first.address()).Submit(EndlessSpec());
  first.process().AwaitMessage("started job=");
  Replica second(nats, {"--lease-seconds", "2"});
  std::this_thread::sleep_for(std::chrono::seconds(3));
  EXPECT_EQ(JobInHand(second), "");
  first.process().Signal(SIGTERM);
  EXPECT_EQ(first.process().Wait().status, 0);
  second.process().AwaitMessage("started job=" + id);
  EXPECT_EQ(client::Client(second.address()).Get(id).crashes(), 0);
}

TEST(Outage, OfAllNodesAfterDeletionsLosesNothing) {
  NatsServers nats(3);
  const Replica replica(nats);
  const client::Client client(replica.address(), {.waits_for_first_answer = true});
  const std::string kept = client.Run(CurveWithRoots(3, 0)).id();
  client.Delete(client.Run(CurveWithRoots(3, 1)).id());
  for (int node = 0; node < 3; ++node) nats.Kill(node);
  for (int node = 0; node < 3; ++node) nats.Start(node);
  const Replica fresh(nats);
  const client::Client reader(fresh.address(), {.waits_for_first_answer = true});
  EXPECT_EQ(reader.List().size(), 1);
  EXPECT_EQ(reader.Watch(kept).answer().curves().components(), 2);
}

TEST(Outage, IsSatOutByAClientsFirstCall) {
  NatsServers nats;
  const Replica replica(nats, {"--metrics", "127.0.0.1:0"});
  nats.Kill(0);
  Process command({ROADMAP_PROGRAM, "solve", "-e", "x^2 = 1", "--server", replica.address()});
  Await("a refusal", [&] {
    return replica.Metric(R"(roadmap_calls_total{method="SubmitJob",result="STORE_UNAVAILABLE"})") >
           0;
  });
  nats.Start(0);
  EXPECT_EQ(command.Wait().status, 0);
}

TEST(Outage, IsReportedAndLosesNothing) {
  NatsServers nats;
  const Replica early(nats, {"--lease-seconds", "1"});
  const client::Client client(early.address(), {.patience = {}});
  std::vector<std::string> ids;
  for (int i = 0; i < 10; ++i) ids.push_back(client.Submit(CurveWithRoots(8, i)));
  nats.Kill(0);
  Await("bad health", [&] { return !early.IsHealthy(); });
  const ReservedPort port;
  const std::string probes = "127.0.0.1:" + port.number();
  const Daemon late({"--nats", nats.Urls(), "--probes", probes, "--lease-seconds", "1"});
  for (const std::string& address : {early.address(), late.address(), probes}) {
    EXPECT_FALSE(IsHealthy(address) || IsHealthy(address, "roadmap.v1.RoadmapService"));
    EXPECT_TRUE(IsHealthy(address, "liveness"));
  }
  for (const std::string& address : {early.address(), late.address()}) {
    EXPECT_THAT([&] { client::Client(address, {.patience = {}}).Submit(Spec("x = y")); },
                ::testing::Throws<client::RpcError>(::testing::AllOf(
                    ::testing::Property(&client::RpcError::code, grpc::StatusCode::UNAVAILABLE),
                    ::testing::Property(&client::RpcError::reason, "STORE_UNAVAILABLE"))));
  }
  // Longer than a lease, which must not count against any job.
  std::this_thread::sleep_for(std::chrono::milliseconds(1500));
  nats.Start(0);
  Await("good health", [&] { return early.IsHealthy() && IsHealthy(probes); });
  for (const std::string& id : ids) {
    const v1::Job job = client::Client(late.address()).Watch(id);
    EXPECT_EQ(job.answer().curves().components(), 5);
    EXPECT_EQ(job.crashes(), 0);
  }
  EXPECT_EQ(client.List().size(), ids.size());
  EXPECT_EQ(RefusalOf([&] { client::Client(probes).List(); }),
            std::to_string(grpc::StatusCode::UNIMPLEMENTED));
}

}  // namespace
}  // namespace roadmap::testing
