// No job and no query can hold a worker, or take another with it when it dies.
//
// A worker that is stopped by a signal stands for any call into FLINT that does not return.
#include <gmock/gmock.h>
#include <sys/resource.h>

#include <csignal>
#include <list>

#include "tests/support/daemon.h"
#include "tests/support/jobs.h"
#include "tests/support/streams.h"

namespace roadmap::testing {
namespace {

using ::testing::HasSubstr;

class Isolation : public ::testing::Test {
 protected:
  void Start(std::vector<std::string> flags) {
    flags.insert(flags.end(), {"--threads", "1", "--metrics", "127.0.0.1:0"});
    daemon_.emplace(std::move(flags));
    client_.emplace(daemon_->address());
  }

  bool AnswersATrivialJob() {
    return client_->Run(Spec("x^2 = " + std::to_string(++trivial_jobs_), v1::COMMAND_SOLVE))
        .has_answer();
  }

  std::optional<Daemon> daemon_;
  std::optional<client::Client> client_;
  int trivial_jobs_ = 0;
};

TEST_F(Isolation, ATimeLimitEndsAJobThatCannotBeInterrupted) {
  Start({"--workers", "1", "--express-seconds", "0", "--max-seconds", "0.5"});
  const v1::Job job = client_->Run(UninterruptibleSpec());
  EXPECT_THAT(job.failure().message(), HasSubstr("time limit of 0.5 s"));
  EXPECT_EQ(job.crashes(), 0);
}

TEST_F(Isolation, ACancellationFreesAWorkerThatDoesNotListen) {
  Start({"--workers", "1", "--express-seconds", "0"});
  const std::string id = client_->Submit(EndlessSpec());
  const pid_t worker = daemon_->WorkerOf(id);
  kill(worker, SIGSTOP);
  client_->Cancel(id);
  EXPECT_TRUE(AnswersATrivialJob());
  EXPECT_FALSE(IsAlive(worker));
}

TEST_F(Isolation, AShortJobPassesAQueueOfJobsThatCannotBeInterrupted) {
  Start({"--workers", "1", "--express-seconds", "0.5"});
  for (int i = 0; i < 200; ++i) client_->Submit(UninterruptibleSpec(i));
  const std::string id = client_->Submit(Spec("x^2 = 1", v1::COMMAND_SOLVE));
  daemon_->WorkerOf(id);
  EXPECT_LT(daemon_->Metric("roadmap_runs_total{result=\"QUEUED_AGAIN\"}"), 100);
}

TEST_F(Isolation, ADrainEndsWhateverTheJobsDo) {
  for (const char* isolation : {"process", "thread"}) {
    Start({"--drain-seconds", "0.2", "--isolation", isolation});
    client_->Submit(UninterruptibleSpec());
    daemon_->process().AwaitMessage("started");
    const std::vector<pid_t> workers = daemon_->process().Children();
    EXPECT_EQ(workers.empty(), isolation == std::string("thread"));
    daemon_->process().Signal(SIGTERM);
    daemon_->process().AwaitMessage("stopped");
    EXPECT_EQ(daemon_->process().Wait().status, 0);
    for (const pid_t worker : workers) EXPECT_FALSE(IsAlive(worker));
  }
}

TEST_F(Isolation, WorkersEndWithAServerThatIsKilled) {
  Start({});
  const pid_t worker = daemon_->WorkerOf(client_->Submit(UninterruptibleSpec()));
  daemon_->process().Signal(SIGKILL);
  EXPECT_NO_THROW(Await("the worker's end", [&] { return !IsAlive(worker); }));
}

TEST_F(Isolation, ACrashIsChargedToItsOwnJobAlone) {
  Start({"--workers", "2", "--express-seconds", "0", "--max-crashes", "3"});
  const std::string neighbour = client_->Submit(EndlessSpec(1));
  const std::string culprit = client_->Submit(EndlessSpec(2));
  for (int run = 1; run <= 3; ++run) {
    const pid_t worker = daemon_->WorkerOf(culprit, run);
    const double before = ProcessorSecondsOf(worker);
    Await("some work", [&] { return ProcessorSecondsOf(worker) > before + 0.02; });
    kill(worker, SIGABRT);
  }
  const v1::Failure failure = client_->Watch(culprit).failure();
  EXPECT_EQ(failure.reason(), "CRASHED_REPEATEDLY");
  EXPECT_THAT(failure.message(), HasSubstr("3 times (signal 6"));
  EXPECT_TRUE(IsAlive(daemon_->WorkerOf(neighbour)));
  EXPECT_EQ(client_->Get(neighbour).crashes(), 0);
  EXPECT_TRUE(AnswersATrivialJob());
}

TEST_F(Isolation, NobodyIsChargedForAWorkerThatDiedIdle) {
  Start({"--workers", "1", "--express-seconds", "0", "--max-crashes", "1"});
  const v1::QuerySceneRequest query = LabelQuery(*client_);
  client_->Query(query);
  const std::size_t descriptors = daemon_->process().OpenDescriptors();
  for (const pid_t worker : daemon_->process().Children()) kill(worker, SIGKILL);
  Await("the workers' ends", [&] { return daemon_->process().Children().empty(); });
  EXPECT_TRUE(AnswersATrivialJob());
  EXPECT_EQ(client_->Query(query).size(), 1);
  EXPECT_EQ(daemon_->process().OpenDescriptors(), descriptors);

  // This one dies with its job already on the way to it.
  const pid_t worker = daemon_->WorkerOf(client_->Run(Spec("x = y")).id());
  kill(worker, SIGSTOP);
  Await("the worker to stop", [&] {
    return ReadFile("/proc/" + std::to_string(worker) + "/status").find("(stopped)") !=
           std::string::npos;
  });
  const std::string id = client_->Submit(Spec("x = 2*y"));
  ASSERT_EQ(daemon_->WorkerOf(id), worker);
  kill(worker, SIGKILL);
  EXPECT_TRUE(client_->Watch(id).has_answer());
}

TEST_F(Isolation, AJobThatSawTheServerKilledNeitherFailsNorHoldsUpOthers) {
  Start({"--workers", "2", "--express-seconds", "0", "--max-crashes", "2"});
  const std::string id = client_->Submit(EndlessSpec());
  for (int kills = 0; kills < 3; ++kills) {
    daemon_->WorkerOf(id);
    daemon_->Start();
  }
  EXPECT_TRUE(AnswersATrivialJob());
  EXPECT_LE(client_->Get(id).state(), v1::JOB_STATE_RUNNING);
}

TEST_F(Isolation, AJobThatTheSystemRefusesMemoryFailsAlone) {
  // Without a limit of the server's, the engine does not stop at a checkpoint.
  Start({"--max-memory-mb", "0", "--express-seconds", "0"});
  const std::string neighbour = client_->Submit(EndlessSpec());
  daemon_->WorkerOf(neighbour);
  const pid_t worker = daemon_->WorkerOf(client_->Run(Spec("x = y")).id());
  const rlimit no_more{1 << 20, 1 << 20};
  ASSERT_EQ(prlimit(worker, RLIMIT_AS, &no_more, nullptr), 0);
  EXPECT_EQ(client_->Run(Spec(kHungryProblem)).failure().reason(), "MEMORY_LIMIT");
  EXPECT_EQ(client_->Get(neighbour).crashes(), 0);
  EXPECT_TRUE(AnswersATrivialJob());
}

TEST_F(Isolation, EachWorkerHasALimitOnMemoryThatTheSystemEnforces) {
  Start({"--max-memory-mb", "20", "--workers", "1", "--express-seconds", "0"});
  const std::string id = client_->Run(Spec("x = y")).id();
  const std::string limits = ReadFile("/proc/" + std::to_string(daemon_->WorkerOf(id)) + "/limits");
  EXPECT_LT(std::stod(limits.substr(limits.find("Max data size") + 13)), 200e6);
  EXPECT_EQ(client_->Run(Spec(kHungryProblem)).failure().reason(), "MEMORY_LIMIT");
}

TEST_F(Isolation, AbandonedQueriesGiveUpTheirTurns) {
  Start({"--max-queries", "2", "--max-query-seconds", "0"});
  const v1::QuerySceneRequest query = LabelQuery(*client_);
  // Both runners are started, and then stopped in the middle of their queries.
  std::list<StalledCall> calls;
  const auto queries = [&] { return daemon_->Metric("roadmap_queries"); };
  for (int running = 1; running <= 2; ++running) {
    for (const pid_t worker : daemon_->process().Children()) kill(worker, SIGSTOP);
    v1::QuerySceneRequest long_path = EndlessQuery(query);
    long_path.mutable_options()->set_step("0.00001");
    calls.emplace_back(daemon_->address()).Query(long_path);
    Await("a query", [&] { return queries() == running; });
  }
  for (const pid_t worker : daemon_->process().Children()) kill(worker, SIGSTOP);
  calls.clear();
  Await("the queries' ends", [&] { return queries() == 0; });
  for (const pid_t worker : daemon_->process().Children()) kill(worker, SIGCONT);
  EXPECT_EQ(client_->Query(query).at(0).labels().points_size(), 1);
}

TEST(OwnServer, EndsOnATimeoutOrControlCInACallThatCannotBeInterrupted) {
  Process timed({ROADMAP_PROGRAM, "curves", "-", "--timeout", "0.3"}, kUninterruptibleProblem);
  Process stopped({ROADMAP_PROGRAM, "curves", "-"}, kUninterruptibleProblem);
  Await("some work", [&] { return stopped.ProcessorSeconds() > 0.3; });
  stopped.Signal(SIGINT);
  for (Process* command : {&timed, &stopped}) {
    // It would have taken minutes.
    Await("the command's end", [&] { return !command->IsAlive(); });
    EXPECT_EQ(command->Wait().status, 4);
  }
}

}  // namespace
}  // namespace roadmap::testing
