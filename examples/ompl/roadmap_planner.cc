#include "examples/ompl/roadmap_planner.h"

#include <ompl/base/goals/GoalState.h>
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/geometric/PathGeometric.h>

#include <array>
#include <charconv>
#include <future>
#include <utility>

namespace roadmap::example {
namespace {

using ompl::base::PlannerStatus;
using ompl::base::RealVectorStateSpace;

std::shared_ptr<ompl::geometric::PathGeometric> PathOf(
    const v1::PathResult& result, const ompl::base::SpaceInformationPtr& space) {
  auto path = std::make_shared<ompl::geometric::PathGeometric>(space);
  ompl::base::ScopedState<> state(space);
  for (const v1::Point& point : result.path()) {
    for (int i = 0; i < point.coordinates_size(); ++i)
      state[i] = std::strtod(point.coordinates(i).c_str(), nullptr);
    path->append(state.get());
  }
  return path;
}

}  // namespace

std::string DecimalText(double x) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), x).ptr};
}

RoadmapPlanner::RoadmapPlanner(const ompl::base::SpaceInformationPtr& space,
                               const client::Client& client, std::string constraints,
                               std::uint64_t seed)
    : Planner(space, "Roadmap"),
      client_(client),
      constraints_(std::move(constraints)),
      seed_(seed) {
  if (space->getStateSpace()->getType() != ompl::base::STATE_SPACE_REAL_VECTOR)
    throw ompl::Exception(name_, "the space must be a RealVectorStateSpace");
  specs_.recognizedGoal = ompl::base::GOAL_STATE;
  specs_.provingSolutionNonExistence = true;
}

RoadmapPlanner::~RoadmapPlanner() {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(200);
  for (const std::future<v1::Job>& job : abandoned_) job.wait_until(deadline);
  leaving_.request_stop();
}

std::string RoadmapPlanner::ProblemText(const ompl::base::State* start,
                                        const ompl::base::State* goal) const {
  const auto& bounds = si_->getStateSpace()->as<RealVectorStateSpace>()->getBounds();
  std::string variables;
  std::string box;
  std::string from;
  std::string to;
  for (unsigned i = 0; i < si_->getStateDimension(); ++i) {
    const std::string comma = i == 0 ? "" : ", ";
    const std::string name = "x" + std::to_string(i);
    variables += comma + name;
    box += DecimalText(bounds.low[i]) + " <= " + name + " <= " + DecimalText(bounds.high[i]) + '\n';
    from += comma + DecimalText((*start->as<RealVectorStateSpace::StateType>())[i]);
    to += comma + DecimalText((*goal->as<RealVectorStateSpace::StateType>())[i]);
  }
  return "variables " + variables + '\n' + constraints_ + '\n' + box + "point start = (" + from +
         ")\npoint goal = (" + to + ")\n";
}

std::optional<v1::Job> RoadmapPlanner::Run(const v1::JobSpec& spec,
                                           const ompl::base::PlannerTerminationCondition& stop) {
  std::stop_source unwanted;
  std::future<v1::Job> job = std::async(
      std::launch::async,
      [client = client_.StoppedBy(leaving_.get_token()), spec, token = unwanted.get_token()] {
        const std::string id = client.Submit(spec);
        try {
          return client.StoppedBy(token).Watch(id);
        } catch (const client::RpcError&) {
          if (token.stop_requested()) client.Cancel(id);
          throw;
        }
      });
  while (job.wait_for(std::chrono::milliseconds(1)) != std::future_status::ready) {
    if (!stop) continue;
    unwanted.request_stop();
    std::erase_if(abandoned_, [](const std::future<v1::Job>& old) {
      return old.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    });
    abandoned_.push_back(std::move(job));
    return std::nullopt;
  }
  return job.get();
}

PlannerStatus RoadmapPlanner::Plan(v1::JobSpec spec,
                                   const ompl::base::PlannerTerminationCondition& stop) {
  // With the first step, a proved polyline comes as its corners alone. Otherwise the server has
  // proved a curve through the points, and the lines between them are valid once they are close.
  for (double step = 2 * si_->getMaximumExtent(); !stop; step /= 16) {
    spec.mutable_options()->set_step(DecimalText(step));
    const std::optional<v1::Job> job = Run(spec, stop);
    if (!job || job->state() == v1::JOB_STATE_CANCELLED) break;
    if (!job->has_answer()) {
      OMPL_ERROR("%s: %s", name_.c_str(), job->failure().message().c_str());
      return PlannerStatus::UNKNOWN;
    }
    const v1::PathResult& result = job->answer().path();
    if (!result.connected()) {
      pdef_->setSolutionNonExistenceProof(
          std::make_shared<ompl::base::SolutionNonExistenceProof>(si_));
      return kInfeasible;
    }
    if (const auto path = PathOf(result, si_); path->check()) {
      pdef_->addSolutionPath(path, false, 0, name_);
      return PlannerStatus::EXACT_SOLUTION;
    }
    if (result.segments_are_proved()) {
      OMPL_ERROR("%s: the space rejects a path that meets the constraints; make them agree",
                 name_.c_str());
      return PlannerStatus::UNKNOWN;
    }
  }
  return PlannerStatus::TIMEOUT;
}

PlannerStatus RoadmapPlanner::solve(const ompl::base::PlannerTerminationCondition& stop) {
  checkValidity();
  pis_.restart();
  const auto* goal = dynamic_cast<const ompl::base::GoalState*>(pdef_->getGoal().get());
  if (goal == nullptr) return PlannerStatus::UNRECOGNIZED_GOAL_TYPE;
  const ompl::base::State* start = pis_.nextStart();
  if (start == nullptr) return PlannerStatus::INVALID_START;
  if (pis_.nextGoal() == nullptr) return PlannerStatus::INVALID_GOAL;

  v1::JobSpec spec;
  spec.set_command(v1::COMMAND_PATH);
  spec.set_problem(ProblemText(start, goal->getState()));
  spec.set_from("start");
  spec.set_to("goal");
  spec.mutable_options()->set_seed(seed_);
  try {
    return Plan(std::move(spec), stop);
  } catch (const client::RpcError& error) {
    OMPL_ERROR("%s: %s", name_.c_str(), error.what());
    return PlannerStatus::UNKNOWN;
  }
}

}  // namespace roadmap::example
