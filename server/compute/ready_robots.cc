#include "server/compute/ready_robots.h"

#include <algorithm>
#include <utility>

#include "server/compute/execute.h"
#include "server/compute/robot_values.h"

namespace roadmap::server {
namespace {

/// In bytes of serialized models, each counting half a megabyte more. A loaded robot is about ten
/// times its model, and must leave a worker room for its next job.
constexpr std::size_t kReadyRobotBytes = 4'500'000;
constexpr std::size_t kReadyRobotOverhead = 500'000;

void RequireTaskPart(bool is_there, const std::string& part) {
  if (!is_there)
    throw Error(ErrorKind::kBadInput, "INCOMPLETE_TASK", "set robot_task." + part + " too");
}

}  // namespace

robots::Robot ReadyRobots::For(const v1::RobotModel& model, const Options& options) {
  std::string serialized = model.SerializeAsString();
  if (const auto found = std::ranges::find(ready_, serialized, &Ready::serialized_model);
      found != ready_.end()) {
    ready_.splice(ready_.begin(), ready_, found);
    return found->robot;
  }
  std::size_t bytes = serialized.size() + kReadyRobotOverhead;
  std::erase_if(ready_, [&](const Ready& older) {
    return (bytes += older.serialized_model.size() + kReadyRobotOverhead) > kReadyRobotBytes;
  });
  ready_.push_front({std::move(serialized), robots::Robot(ModelOf(model), options)});
  return ready_.front().robot;
}

Success ReadyRobots::Plan(const v1::RobotTask& task, const Options& options) {
  RequireTaskPart(task.has_robot(), "robot");
  RequireTaskPart(task.has_request(), "request");
  robots::PlanAnswer answer =
      For(task.robot(), options).Plan(WorldOf(task.world()), RequestOf(task), options);
  std::string certificate = std::move(answer.certificate);
  return SuccessOf(MessageOf(answer, options.seed), std::move(certificate));
}

Success ReadyRobots::Check(const v1::RobotTask& task, const Options& options) {
  RequireTaskPart(task.has_robot(), "robot");
  RequireTaskPart(task.has_motion(), "motion");
  robots::MotionAnswer answer =
      For(task.robot(), options).Check(WorldOf(task.world()), MotionOf(task), options);
  std::string certificate = std::move(answer.certificate);
  return SuccessOf(MessageOf(answer, options.seed), std::move(certificate));
}

Success AskCertificate(const std::string& certificate, const v1::QuerySceneRequest& question,
                       const Options& options) {
  if (!question.has_verification()) {
    throw Error(ErrorKind::kBadInput, "NOT_A_SCENE",
                "this is a robot's certificate and no scene; it can only be verified");
  }
  return SuccessOf(MessageOf(robots::VerifyCertificate(certificate, options)));
}

}  // namespace roadmap::server
