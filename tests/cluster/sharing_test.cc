// One job on several replicas.
#include <gmock/gmock.h>

#include <csignal>
#include <map>

#include "engine/runtime/shared_loop.h"
#include "engine/runtime/task_exchange.h"
#include "server/compute/execute.h"
#include "tests/cluster/nats_servers.h"
#include "tests/support/jobs.h"

namespace roadmap::testing {
namespace {

/// Keeps every result, and hands out again those of the tasks that `is_elsewhere` picks.
class RecordedTasks final : public TaskExchange {
 public:
  void Announce() override {}
  std::unique_ptr<TaskBatch> Open(std::string_view statement, std::size_t /*count*/) override {
    return std::make_unique<Batch>(*this, results[std::string(statement)]);
  }

  std::function<bool(std::size_t)> is_elsewhere = [](std::size_t) { return false; };
  std::map<std::string, std::map<std::size_t, std::string>> results;
  int reads = 0;

 private:
  class Batch final : public TaskBatch {
   public:
    Batch(RecordedTasks& tasks, std::map<std::size_t, std::string>& results)
        : tasks_(tasks), results_(results) {}

    Turn Next(const std::function<void()>& /*checkpoint*/) override {
      const std::lock_guard lock(mutex_);
      const std::size_t index = next_++;
      if (!tasks_.is_elsewhere(index)) return {index, std::nullopt};
      ++tasks_.reads;
      return {index, results_.at(index)};
    }
    void Finish(std::size_t index, const std::string& result) override {
      const std::lock_guard lock(mutex_);
      results_[index] = result;
    }

   private:
    RecordedTasks& tasks_;
    std::map<std::size_t, std::string>& results_;
    std::mutex mutex_;
    std::size_t next_ = 0;
  };
};

v1::JobSpec ByRecursion(const std::string& problem, v1::Command command) {
  v1::JobSpec spec = Spec(problem, command);
  spec.mutable_options()->set_method(v1::METHOD_ROADMAP);
  spec.set_from("a");
  spec.set_to("b");
  return spec;
}

/// The answer and the scene, as text.
std::string Computed(const v1::JobSpec& spec, int threads = 1, TaskExchange* tasks = nullptr) {
  const server::Success success = server::Execute(spec, {threads}, {}, {}, tasks);
  v1::Answer answer;
  EXPECT_TRUE(answer.ParseFromString(success.answer));
  return client::ToJson(answer) + success.scene;
}

constexpr const char* kThreefold =
    "x^3 + y^3 - y + z^3 - z + w^2 - x = 1/2\n"
    "point a near (0, 0, 0, 0.707107)\npoint b near (1, 1, -1, -0.707107)";

TEST(SharedFibers, GiveTheAnswersOfOneProcess) {
  const std::vector<const char*> problems = {
      "(x^2 + y^2 + z^2 + 3)^2 = 16*(x^2 + y^2)\npoint a = (3, 0, 0)\npoint b = (-1, 0, 0)",
      // A path through a singular point, one that ends at it, and conjugate singular points.
      "x^2 + y^2 = z^2\npoint a = (3, 4, 5)\npoint b = (0, 1, -1)",
      "x^2 + y^2 = z^2\npoint a = (3, 4, 5)\npoint b = (0, 0, 0)",
      "x^2 + y^2 = (z^2 - 2)^2\npoint a = (2, 0, 2)\npoint b = (0, 2, -2)",
      "x^2 + y^2 > 1\npoint a = (2, 0)\npoint b = (-2, 0)",
      "x^2 + y^2 + z^2 + w^2 = 1\npoint a = (1, 0, 0, 0)\npoint b = (0, 0, 0, 1)"};
  for (const char* problem : problems) {
    for (const v1::Command command :
         {v1::COMMAND_COMPONENTS, v1::COMMAND_PATH, v1::COMMAND_CURVES}) {
      const v1::JobSpec spec = ByRecursion(problem, command);
      RecordedTasks tasks;
      const std::string alone = Computed(spec);
      EXPECT_EQ(Computed(spec, 1, &tasks), alone) << spec.DebugString();
      for (const int stride : {1, 2}) {
        tasks.is_elsewhere = [&](std::size_t index) { return index % stride == 0; };
        EXPECT_EQ(Computed(spec, stride, &tasks), alone) << spec.DebugString();
      }
      EXPECT_GT(tasks.reads, 0) << spec.DebugString();
    }
  }
}

TEST(SharedLoop, FailsAsAPlainLoopWouldWhereverTheTasksRan) {
  RecordedTasks tasks;
  Context context({.tasks = &tasks});
  const SharedLoop loop{.count = 6,
                        .state = [](TaskWriter&) {},
                        .compute =
                            [](std::size_t i) {
                              if (i % 3 == 2) throw UnluckyDraw(std::to_string(i));
                            },
                        .write = [](std::size_t i, TaskWriter& out) { out.Number(i); },
                        .read = [](std::size_t i, TaskReader& in) { EXPECT_EQ(in.Number(), i); },
                        .cost = [](std::size_t i) { return i; }};
  for (const bool is_elsewhere : {false, true}) {
    tasks.is_elsewhere = [&](std::size_t) { return is_elsewhere; };
    EXPECT_THAT([&] { RunShared(context, loop); },
                ::testing::ThrowsMessage<UnluckyDraw>(::testing::StrEq("2")));
  }
}

class SharedJob : public ::testing::Test {
 protected:
  static double Tasks(Replica& replica, const std::string& result) {
    return replica.Metric("roadmap_tasks_total{result=\"" + result + "\"}");
  }

  const std::vector<std::string> flags_ = {"--lease-seconds", "1", "--metrics", "127.0.0.1:0"};
  NatsServers nats_;
  v1::JobSpec spec_ = ByRecursion(kThreefold, v1::COMMAND_PATH);
  Replica holder_{nats_, flags_};
};

TEST_F(SharedJob, IsFinishedFromTheTasksOfAHolderThatDied) {
  const std::string id = client::Client(holder_.address()).Submit(spec_);
  Await("two tasks", [&] { return Tasks(holder_, "COMPUTED") >= 2; });
  holder_.process().Signal(SIGKILL);
  Replica heir(nats_, flags_);
  const v1::Job job = client::Client(heir.address()).Watch(id);
  EXPECT_EQ(job.crashes(), 1);
  RecordedTasks all;
  EXPECT_EQ(Computed(spec_, 1, &all), client::ToJson(job.answer()));
  double count = 0;
  for (const auto& [statement, results] : all.results) count += static_cast<double>(results.size());
  EXPECT_LE(Tasks(heir, "COMPUTED"), count - 2);
}

TEST_F(SharedJob, OutlivesAHelperAndUsesItsTasks) {
  const client::Client client(holder_.address());
  Replica helper(nats_, {"--lease-seconds", "3600", "--metrics", "127.0.0.1:0"});
  // The helper can neither win the job nor, with its long lease, take it over.
  helper.process().Freeze();
  const std::string id = client.Submit(spec_);
  Await("a task", [&] { return Tasks(holder_, "COMPUTED") >= 1; });
  holder_.process().Freeze();
  helper.process().Signal(SIGCONT);
  Await("help", [&] { return Tasks(helper, "COMPUTED") >= 2; });
  helper.process().Signal(SIGKILL);
  holder_.process().Signal(SIGCONT);
  const v1::Job job = client.Watch(id);
  EXPECT_EQ(job.crashes(), 0);
  EXPECT_EQ(Computed(spec_), client::ToJson(job.answer()));
  EXPECT_GE(Tasks(holder_, "READ"), 2);
}

}  // namespace
}  // namespace roadmap::testing
