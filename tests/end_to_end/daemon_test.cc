#include <gmock/gmock.h>

#include <csignal>
#include <thread>

#include "engine/runtime/random.h"
#include "tests/support/certificates.h"
#include "tests/support/daemon.h"
#include "tests/support/jobs.h"

namespace roadmap::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

TEST(Durability, EveryAcknowledgedJobEndsOnceThroughTenKills) {
  constexpr int kClients = 8;
  constexpr int kJobsEach = 25;
  constexpr int kKills = 10;
  Daemon daemon({"--max-crashes", "11"});
  const std::string address = daemon.address();
  std::atomic<int> ended = 0;
  std::atomic<int> kills = 0;
  const auto work = [&](int number) {
    const client::Client client(address, {.waits_for_first_answer = true});
    for (int i = 0; i < kJobsEach; ++i) {
      // The clients keep just ahead of the kills, so that every kill meets work in progress.
      while (i > 2 * kills + 4) std::this_thread::sleep_for(std::chrono::milliseconds(1));
      const int roots = 3 + (number + i) % 8;
      std::uint64_t seen = 0;
      int endings = 0;
      const v1::Job job =
          client.Run(CurveWithRoots(roots, number * kJobsEach + i), [&](const v1::Event& event) {
            EXPECT_EQ(event.number(), ++seen);
            endings += event.has_finished() ? 1 : 0;
          });
      EXPECT_EQ(job.answer().curves().components(), roots / 2 + 1) << job.failure().message();
      EXPECT_EQ(endings, 1);
      ++ended;
    }
  };
  {
    std::vector<std::jthread> clients;
    for (int i = 0; i < kClients; ++i) clients.emplace_back(work, i);
    for (Random random(1); kills < kKills; ++kills) {
      const int moment = 2 * kClients * kills + 4 + static_cast<int>(random.Below(12));
      while (ended < moment) std::this_thread::sleep_for(std::chrono::microseconds(200));
      daemon.Start();
    }
  }
  const std::vector<v1::Job> jobs = client::Client(address).List();
  EXPECT_EQ(jobs.size(), kClients * kJobsEach);
  EXPECT_GT(std::ranges::count_if(jobs, [](const v1::Job& job) { return job.crashes() > 0; }), 0);
}

TEST(Durability, ADrainHandsALongJobToTheNextRun) {
  Daemon daemon({"--drain-seconds", "2"});
  const client::Client client(daemon.address());
  const std::string id = client.Submit(EndlessSpec());
  AwaitStart(client, id);
  daemon.process().Signal(SIGTERM);
  while (daemon.IsHealthy()) std::this_thread::yield();
  EXPECT_EQ(daemon.process().Wait().status, 0);
  daemon.Start();
  EXPECT_EQ(client.Get(id).crashes(), 0);
  EXPECT_LE(client.Get(id).state(), v1::JOB_STATE_RUNNING);
}

TEST(Durability, ADiskThatFillsLosesNothing) {
  Daemon daemon({}, UnderLimit("-f 2000"));
  const client::Client client(daemon.address(), {.patience = {}});
  const std::string kept = client.Run(CurveWithRoots(3, 0)).id();
  EXPECT_THAT(RefusalOf([&] { client.Submit(Spec("x = 1 #" + std::string(3'000'000, 'x'))); }),
              ::testing::StartsWith("STORE_"));
  daemon.Start();
  EXPECT_EQ(client::Client(daemon.address(), {.waits_for_first_answer = true})
                .Get(kept)
                .answer()
                .curves()
                .components(),
            2);
}

TEST(Overload, AFloodIsRefusedWhileHealthAndQueriesGoOn) {
  const Daemon daemon({"--max-queue", "20", "--workers", "1", "--threads", "1"});
  const client::Client client(daemon.address());
  const v1::QuerySceneRequest query = LabelQuery(client);
  int refused = 0;
  for (int i = 0; i < 100; ++i) {
    try {
      client.Submit(EndlessSpec(i));
    } catch (const client::RpcError& error) {
      EXPECT_EQ(error.code(), grpc::StatusCode::RESOURCE_EXHAUSTED);
      EXPECT_EQ(error.reason(), "QUEUE_FULL");
      EXPECT_TRUE(daemon.IsHealthy());
      EXPECT_EQ(client.Query(query).at(0).labels().points_size(), 1);
      ++refused;
    }
  }
  EXPECT_GE(refused, 78);
}

TEST(Overload, MemoryStaysLevelOverThousandsOfJobs) {
  Daemon daemon;
  const client::Client client(daemon.address());
  double warm = 0;
  for (int i = 1; i <= 2500; ++i) {
    const v1::Command command = i % 2 == 0 ? v1::COMMAND_COMPONENTS : v1::COMMAND_SOLVE;
    ASSERT_TRUE(client.Run(Spec("x^2 = " + std::to_string(i), command)).has_answer());
    if (i == 500) warm = daemon.process().ResidentMegabytes();
  }
  EXPECT_LT(daemon.process().ResidentMegabytes(), warm + 4);
}

TEST(Overload, EachLimitIsNamed) {
  const Daemon daemon({"--max-memory-mb", "8", "--max-degree", "6", "--max-variables", "9",
                       "--max-solutions", "50000", "--max-path-points", "50", "--max-message-mb",
                       "1"});
  const client::Client client(daemon.address());
  const auto reason = [&](const v1::JobSpec& spec) { return client.Run(spec).failure().reason(); };
  EXPECT_EQ(reason(Spec("x^7 = y")), "DEGREE_TOO_HIGH");
  EXPECT_EQ(reason(Spec("a+b+c+d+e+f+g+h+i+j")), "TOO_MANY_VARIABLES");
  EXPECT_EQ(reason(Spec("a^6=1\nb^6=1\nc^6=1\nd^6=1\ne^6=1\nf^6=1\ng^6=1", v1::COMMAND_SOLVE)),
            "TOO_MANY_SOLUTIONS");
  EXPECT_EQ(
      reason(Spec("(a+b+c+d+e+f+1)^5 + a^5 + b^4*c + d^3*e*f + c^5 + e^5 + f^5 + d^5 + b^5 = 2",
                  v1::COMMAND_COMPONENTS)),
      "MEMORY_LIMIT");
  v1::JobSpec path = Spec("x = y\npoint a = (0, 0)\npoint b = (1, 1)", v1::COMMAND_PATH);
  path.set_from("a");
  path.set_to("b");
  EXPECT_EQ(reason(path), "TOO_MANY_PATH_POINTS");
  EXPECT_EQ(RefusalOf([&] { client.Submit(Spec(std::string(2'000'000, ' '))); }),
            std::to_string(grpc::StatusCode::RESOURCE_EXHAUSTED));
  EXPECT_TRUE(client.Run(CurveWithRoots(3, 0)).has_answer());
}

class Security : public ::testing::Test, protected Certificates {};

TEST_F(Security, TokensSeparateClientsAndStayOutOfTheLog) {
  const std::string secret = "first-0123456789abcdef";
  Daemon daemon({"--log-format", "json", "--tokens",
                 files_.Write("tokens", "# clients\nfirst\"},{ " + secret +
                                            "\nsecond second-0123456789abcdef\n")});
  const client::Client first(daemon.address(), {.token = secret});
  const client::Client second(daemon.address(), {.token = "second-0123456789abcdef"});
  const std::string id = first.Run(Spec("x^2 = 1", v1::COMMAND_COMPONENTS)).id();
  v1::QuerySceneRequest query;
  query.set_job(id);
  query.mutable_components();
  EXPECT_EQ(first.Query(query).size(), 1);
  EXPECT_EQ(RefusalOf([&] { client::Client(daemon.address()).Get(id); }), "TOKEN_MISSING");
  EXPECT_EQ(RefusalOf([&] { client::Client(daemon.address(), {.token = secret + "x"}).Get(id); }),
            "TOKEN_UNKNOWN");
  const std::vector<std::function<void()>> intrusions = {
      [&] { second.Get(id); },    [&] { second.Watch(id); },    [&] { second.Cancel(id); },
      [&] { second.Delete(id); }, [&] { second.GetScene(id); }, [&] { second.Query(query); }};
  for (const auto& intrusion : intrusions) EXPECT_EQ(RefusalOf(intrusion), "JOB_NOT_FOUND");
  EXPECT_TRUE(second.List().empty());
  daemon.process().Signal(SIGTERM);
  const std::string log = daemon.process().Wait().err;
  EXPECT_THAT(log, Not(HasSubstr(secret)));
  EXPECT_THAT(log, HasSubstr(R"("job":")" + id + R"(","owner":"token:first\u0022},{"})"));
}

TEST_F(Security, MutualTlsTurnsAwayBadCertificates) {
  Issue("authority");
  Issue("stranger");
  for (const char* name : {"server", "first", "second"}) Issue(name, "authority");
  const Daemon daemon({"--tls-cert", files_.Path("server.pem"), "--tls-key",
                       files_.Path("server.key"), "--client-ca", files_.Path("authority.pem")});
  const auto as = [&](const std::string& name, const std::string& trusted = "authority") {
    return client::Client(daemon.address(), {.ca = Read(trusted + ".pem"),
                                             .certificate = Read(name + ".pem"),
                                             .key = Read(name + ".key")});
  };
  const std::string id = as("first").Run(Spec("x = y")).id();
  const std::string unavailable = std::to_string(grpc::StatusCode::UNAVAILABLE);
  EXPECT_EQ(RefusalOf([&] { as("second").Get(id); }), "JOB_NOT_FOUND");
  EXPECT_EQ(RefusalOf([&] { as("stranger").Get(id); }), unavailable);
  EXPECT_EQ(RefusalOf([&] { as("first", "stranger").Get(id); }), unavailable);
  EXPECT_EQ(
      RefusalOf([&] { client::Client(daemon.address(), {.ca = Read("authority.pem")}).Get(id); }),
      unavailable);
  EXPECT_EQ(RefusalOf([&] { client::Client(daemon.address()).Get(id); }), unavailable);
  EXPECT_EQ(RunToEnd({ROADMAP_PROGRAM, "watch", id, "--server", daemon.address(), "--tls-ca",
                      files_.Path("authority.pem"), "--tls-cert", files_.Path("first.pem"),
                      "--tls-key", files_.Path("first.key")})
                .status,
            0);
}

TEST_F(Security, BeyondLoopbackNeedsLeave) {
  // The store cannot be made, so nothing would listen even if the guard were gone.
  const Finished refused =
      RunToEnd({ROADMAPD_PROGRAM, "--listen", "0.0.0.0:0", "--data", files_.Write("file", "")});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("--insecure"));
}

TEST(Operations, ReflectionMetricsAndSettingsFromAFileAndTheEnvironment) {
  const ScratchDirectory files;
  Daemon daemon({"--config", files.Write("settings", "metrics = \"127.0.0.1:0\"\n")},
                {"/usr/bin/env", "ROADMAPD_WORKERS=3"});
  // Field 7 asks for the list of services.
  EXPECT_THAT(
      CallRaw(daemon.address(), "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo",
              "\x3a\x01*"),
      HasSubstr("roadmap.v1.RoadmapService"));
  client::Client(daemon.address()).Run(Spec("x = y"));
  EXPECT_EQ(daemon.Metric("roadmap_workers"), 3);
  EXPECT_EQ(daemon.Metric("roadmap_runs_total{result=\"ANSWERED\"}"), 1);
  EXPECT_EQ(RunToEnd({ROADMAPD_PROGRAM, "--config", files.Write("typo", "wrokers = 2\n")}).status,
            2);
}

}  // namespace
}  // namespace roadmap::testing
