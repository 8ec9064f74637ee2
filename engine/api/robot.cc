#include "engine/api/robot.h"

#include <utility>

#include "engine/api/run.h"
#include "engine/robot_check/check.h"
#include "engine/robot_plan/plan.h"

namespace roadmap::robots {
namespace {

template <class Question, class Work>
auto AnswerAbout(const Mechanism& mechanism, const World& world, const Question& question,
                 const Options& options, Work work) {
  return Guarded([&] {
    Task job(options);
    PosedTask task(mechanism, world, ChooseJoints(mechanism, question), job.context);
    auto answer = work(task, job);
    answer.variables = task.choice.setting.moving;
    answer.certainty = Certainty::kProved;
    answer.warnings = task.choice.warnings;
    return answer;
  });
}

}  // namespace

struct Robot::Data {
  Mechanism mechanism;
};

Robot::Robot(RobotModel model, const Options& options)
    : data_(Guarded([&] {
        Task(options).context.Checkpoint();
        return std::make_shared<const Data>(Data{Mechanism(std::move(model))});
      })) {}

const RobotModel& Robot::model() const { return data_->mechanism.model(); }
const std::vector<std::string>& Robot::joints() const { return data_->mechanism.driven(); }

PlanAnswer Robot::Plan(const World& world, const Request& request, const Options& options) const {
  return AnswerAbout(data_->mechanism, world, request, options, [&](PosedTask& task, Task& job) {
    std::optional<double> step;
    if (job.step) step = fmpq_get_d(job.step->get());
    return PlanMotion(task, step, options.save, Random(options.seed), job.context);
  });
}

MotionAnswer Robot::Check(const World& world, const Motion& motion, const Options& options) const {
  return AnswerAbout(data_->mechanism, world, motion, options,
                     [&](PosedTask& task, Task&) { return CheckMotion(task, options.save); });
}

bool IsCertificate(std::string_view text) { return text.starts_with(kCertificateHeading); }

CertificateAnswer VerifyCertificate(std::string_view certificate, const Options& options) {
  return Guarded([&] {
    Task job(options);
    return check::Verify(ReadCertificate(certificate), job.context);
  });
}

}  // namespace roadmap::robots
