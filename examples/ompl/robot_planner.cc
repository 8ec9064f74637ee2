#include "examples/ompl/robot_planner.h"

#include <ompl/base/goals/GoalState.h>
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/base/spaces/SO2StateSpace.h>
#include <ompl/geometric/PathGeometric.h>

#include <algorithm>
#include <cmath>
#include <future>
#include <numbers>
#include <utility>

#include "examples/ompl/roadmap_planner.h"

namespace roadmap::example {
namespace {

using ompl::base::PlannerStatus;
using ompl::base::State;

const v1::Joint& JointIn(const v1::RobotTask& task, const std::string& name) {
  const auto found = std::ranges::find(task.robot().joints(), name, &v1::Joint::name);
  if (found == task.robot().joints().end()) throw ompl::Exception("the robot lacks joint " + name);
  return *found;
}

bool IsCircle(const v1::RobotTask& task, const std::string& name) {
  return JointIn(task, name).kind() == v1::JOINT_KIND_CONTINUOUS;
}

std::vector<double> RealsOf(const ompl::base::SpaceInformation& space, const State* state) {
  std::vector<double> reals;
  space.getStateSpace()->copyToReals(reals, state);
  return reals;
}

class ProvedMotions final : public ompl::base::MotionValidator {
 public:
  ProvedMotions(ompl::base::SpaceInformation* space, const client::Client& client,
                v1::RobotTask task)
      : MotionValidator(space), client_(client), task_(std::move(task)) {}

  bool checkMotion(const State* from, const State* to) const override {
    std::vector<double> start = RealsOf(*si_, from);
    std::vector<double> end = RealsOf(*si_, to);
    v1::RobotTask task = task_;
    v1::Motion& motion = *task.mutable_motion();
    motion.Clear();
    *motion.mutable_joints() = task.request().moving();
    v1::Waypoint& first = *motion.add_points();
    v1::Waypoint& second = *motion.add_points();
    for (int i = 0; i < motion.joints_size(); ++i) {
      // OMPL goes round a circle the short way.
      if (IsCircle(task, motion.joints(i)) && std::abs(end[i] - start[i]) > std::numbers::pi)
        end[i] -= std::copysign(2 * std::numbers::pi, end[i] - start[i]);
      first.add_positions(DecimalText(start[i]));
      second.add_positions(DecimalText(end[i]));
    }
    try {
      return client_.Check(task).check().free();
    } catch (const client::RpcError& error) {
      if (error.reason() == "PAST_LIMIT" || error.reason() == "GRAZING") return false;
      throw;
    }
  }

  /// Only the start of a motion that collides is known to be valid.
  bool checkMotion(const State* from, const State* to,
                   std::pair<State*, double>& last_valid) const override {
    if (checkMotion(from, to)) return true;
    if (last_valid.first != nullptr) si_->copyState(last_valid.first, from);
    last_valid.second = 0;
    return false;
  }

 private:
  const client::Client& client_;
  v1::RobotTask task_;
};

}  // namespace

ompl::base::SpaceInformationPtr RobotSpace(const client::Client& client,
                                           const v1::RobotTask& task) {
  const auto joints = std::make_shared<ompl::base::CompoundStateSpace>();
  for (const std::string& name : task.request().moving()) {
    if (IsCircle(task, name)) {
      joints->addSubspace(std::make_shared<ompl::base::SO2StateSpace>(), 1);
      continue;
    }
    const auto range = std::make_shared<ompl::base::RealVectorStateSpace>(1);
    range->setBounds(std::stod(JointIn(task, name).lower()),
                     std::stod(JointIn(task, name).upper()));
    joints->addSubspace(range, 1);
  }
  auto space = std::make_shared<ompl::base::SpaceInformation>(joints);
  const auto motions = std::make_shared<ProvedMotions>(space.get(), client, task);
  space->setMotionValidator(motions);
  space->setStateValidityChecker(
      [motions](const State* state) { return motions->checkMotion(state, state); });
  space->setup();
  return space;
}

RobotPlanner::RobotPlanner(const ompl::base::SpaceInformationPtr& space,
                           const client::Client& client, v1::RobotTask task, std::uint64_t seed)
    : Planner(space, "RoadmapRobot"), client_(client), task_(std::move(task)) {
  const auto& moving = task_.request().moving();
  if (std::cmp_not_equal(space->getStateDimension(), moving.size()))
    throw ompl::Exception(name_, "the space needs one dimension for each joint that moves");
  options_.set_seed(seed);
  // With less than half a turn between points, the short way round is the way that was proved.
  if (std::ranges::any_of(moving, [&](const std::string& name) { return IsCircle(task_, name); }))
    options_.set_step("3");
  specs_.recognizedGoal = ompl::base::GOAL_STATE;
  specs_.provingSolutionNonExistence = true;
}

PlannerStatus RobotPlanner::Adopt(const v1::PlanResult& plan) {
  blockers_.assign(plan.blockers().begin(), plan.blockers().end());
  if (!plan.connected()) {
    pdef_->setSolutionNonExistenceProof(
        std::make_shared<ompl::base::SolutionNonExistenceProof>(si_));
    return RoadmapPlanner::kInfeasible;
  }
  const auto path = std::make_shared<ompl::geometric::PathGeometric>(si_);
  ompl::base::ScopedState<> state(si_);
  for (const v1::Point& point : plan.path()) {
    std::vector<double> reals;
    for (const std::string& name : task_.request().moving()) {
      const auto column = std::ranges::find(plan.variables(), name) - plan.variables().begin();
      const double value = std::stod(point.coordinates(static_cast<int>(column)));
      reals.push_back(IsCircle(task_, name) ? std::remainder(value, 2 * std::numbers::pi) : value);
    }
    path->append((state = reals).get());
  }
  pdef_->addSolutionPath(path, false, 0, name_);
  return PlannerStatus::EXACT_SOLUTION;
}

PlannerStatus RobotPlanner::solve(const ompl::base::PlannerTerminationCondition& stop) {
  checkValidity();
  pis_.restart();
  blockers_.clear();
  const auto* goal = dynamic_cast<const ompl::base::GoalState*>(pdef_->getGoal().get());
  if (goal == nullptr) return PlannerStatus::UNRECOGNIZED_GOAL_TYPE;
  std::stop_source unwanted;
  try {
    const State* start = pis_.nextStart();
    if (start == nullptr) return PlannerStatus::INVALID_START;
    if (pis_.nextGoal() == nullptr) return PlannerStatus::INVALID_GOAL;
    v1::MotionRequest& request = *task_.mutable_request();
    for (const auto& [end, state] :
         {std::pair{request.mutable_start(), start}, {request.mutable_goal(), goal->getState()}}) {
      end->Clear();
      for (const double real : RealsOf(*si_, state)) {
        v1::JointValue& value = *end->Add();
        value.set_joint(request.moving(end->size() - 1));
        value.set_value(DecimalText(real));
      }
    }
    std::future<v1::Answer> answer = std::async(std::launch::async, [&] {
      return client_.StoppedBy(unwanted.get_token()).Plan(task_, options_);
    });
    while (answer.wait_for(std::chrono::milliseconds(1)) != std::future_status::ready) {
      if (stop) unwanted.request_stop();
    }
    return Adopt(answer.get().plan());
  } catch (const client::RpcError& error) {
    if (unwanted.stop_requested() || error.reason() == "TIMEOUT") return PlannerStatus::TIMEOUT;
    OMPL_ERROR("%s: %s", name_.c_str(), error.what());
    return PlannerStatus::UNKNOWN;
  }
}

}  // namespace roadmap::example
