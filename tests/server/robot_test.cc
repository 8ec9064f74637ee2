// Robots from their files through the service. tests/python has the cases of each reader.
#include <gmock/gmock.h>

#include <random>

#include "client/client.h"
#include "client/robot_files/robot_files.h"
#include "server/compute/ready_robots.h"
#include "server/server.h"
#include "tests/support/process.h"

namespace roadmap::testing {
namespace {

client::RobotFiles BenchFiles(const std::string& request) {
  const std::string folder = ROADMAP_SOURCE_DIR "/examples/robot/";
  return {.urdf = folder + "arm.urdf", .world = folder + "bench.yaml", .request = folder + request};
}

class RobotService : public ::testing::Test {
 protected:
  std::string ReasonOfPlan() const {
    try {
      client_.Plan(task_);
    } catch (const client::RpcError& error) {
      EXPECT_EQ(error.code(), grpc::StatusCode::INVALID_ARGUMENT);
      return error.reason();
    }
    return "";
  }

  server::Server server_{{.workers = 1, .job = {1}}};
  client::Client client_{server_.InProcessChannel()};
  v1::RobotTask task_ = client::ReadRobotTask(BenchFiles("over_divider.yaml")).task;
};

TEST_F(RobotService, AJobAndAQueryAgreeAndOnlyTheWholeJobHoldsItsTask) {
  v1::JobSpec spec;
  spec.set_command(v1::COMMAND_PLAN);
  *spec.mutable_robot_task() = task_;
  const v1::Job job = client_.Run(spec);
  ASSERT_GT(job.answer().plan().path_size(), 2) << job.failure().message();
  EXPECT_EQ(client::ToJson(client_.Plan(task_)), client::ToJson(job.answer()));
  EXPECT_EQ(client_.Get(job.id()).spec().SerializeAsString(), spec.SerializeAsString());
  EXPECT_FALSE(client_.List().at(0).spec().has_robot_task());
}

TEST_F(RobotService, RefusesMessagesThatNoReaderWouldMake) {
  const v1::RobotTask sound = task_;
  task_.mutable_world()->mutable_objects(0)->mutable_shapes(0)->clear_kind();
  EXPECT_EQ(ReasonOfPlan(), "BAD_ROBOT");
  task_ = sound;
  task_.mutable_robot()->mutable_joints(0)->add_axis("1");
  EXPECT_EQ(ReasonOfPlan(), "BAD_ROBOT");
  task_ = sound;
  task_.clear_request();
  EXPECT_EQ(ReasonOfPlan(), "INCOMPLETE_TASK");

  v1::QuerySceneRequest mismatched;
  *mismatched.mutable_robot_task() = sound;
  mismatched.mutable_components();
  EXPECT_THROW(client_.Query(mismatched), client::RpcError);
}

TEST(ReadyRobots, KeepsAnEqualModelUntilOthersPushItOut) {
  v1::RobotModel model = client::ReadRobotTask(BenchFiles("over_divider.yaml")).task.robot();
  server::ReadyRobots ready;
  const robots::Robot first = ready.For(model, {});
  auto load_others = [&, other = model](int count) mutable {
    for (int i = 0; i < count; ++i) {
      other.mutable_links(1)->mutable_shapes(0)->mutable_radius()->push_back('1');
      EXPECT_EQ(ready.For(other, {}).model().links[1].shapes[0].radius,
                other.links(1).shapes(0).radius());
    }
  };
  load_others(3);
  EXPECT_EQ(&ready.For(model, {}).model(), &first.model());
  load_others(10);
  EXPECT_NE(&ready.For(model, {}).model(), &first.model());
}

/// Removes or repeats a stretch, or puts in a character that means something.
std::string DamagedCopy(std::string text, std::mt19937& random) {
  const std::string marks = "<>/\"&*:-,[]{}#\n e.0";
  const std::size_t at = random() % text.size();
  const std::size_t kind = random() % 3;
  if (kind == 0) return text.erase(at, 1 + random() % 30);
  if (kind == 1) return text.insert(at, text.substr(random() % text.size(), 1 + random() % 60));
  return text.insert(at, 1, marks[random() % marks.size()]);
}

TEST(RobotFiles, DamagedFilesAreReadOrRefusedAsBadInput) {
  const ScratchDirectory scratch;
  std::mt19937 random(1);
  int refusals = 0;
  for (int trial = 0; trial < 300; ++trial) {
    client::RobotFiles files = BenchFiles("behind_post.yaml");
    std::string& file = trial % 3 == 0 ? files.urdf : trial % 3 == 1 ? files.world : files.request;
    const std::string text = DamagedCopy(ReadFile(file), random);
    file = scratch.Write("damaged", text);
    try {
      EXPECT_EQ(client::ReadRobotTask(files).task.request().goal_size(), 5) << text;
    } catch (const Error& error) {
      EXPECT_EQ(error.kind(), ErrorKind::kBadInput) << text;
      ++refusals;
    }
  }
  EXPECT_GT(refusals, 100);
}

}  // namespace
}  // namespace roadmap::testing
