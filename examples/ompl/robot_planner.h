// An OMPL planner for a robot in its world, which asks a roadmapd. It finds a motion whose every
// segment is proved free, or proves that there is none.
#pragma once

#include <ompl/base/Planner.h>

#include <vector>

#include "client/client.h"

namespace roadmap::example {

/// The space of the joints that the task's request moves, in that order: an interval for a joint
/// with limits, and a circle for a continuous one. The server proves each state and each motion, so
/// any other planner may use it too. The client must outlive it.
ompl::base::SpaceInformationPtr RobotSpace(const client::Client& client, const v1::RobotTask& task);

class RobotPlanner : public ompl::base::Planner {
 public:
  /// The space is from `RobotSpace`, or has the same real values. The request's ends are not read.
  RobotPlanner(const ompl::base::SpaceInformationPtr& space, const client::Client& client,
               v1::RobotTask task, std::uint64_t seed = 0);

  /// Joins the first valid start to the goal, which must be one state. The statuses are those of
  /// `RoadmapPlanner`.
  ompl::base::PlannerStatus solve(const ompl::base::PlannerTerminationCondition& stop) override;

  /// After a proof that there is no motion: pairs whose collisions alone leave none.
  const std::vector<v1::NamePair>& blockers() const { return blockers_; }

 private:
  ompl::base::PlannerStatus Adopt(const v1::PlanResult& plan);

  const client::Client& client_;
  v1::RobotTask task_;
  v1::Options options_;
  std::vector<v1::NamePair> blockers_;
};

}  // namespace roadmap::example
