// An OMPL planner that asks a roadmapd. It is complete: it finds a path, or that there is none.
#pragma once

#include <ompl/base/Planner.h>
#include <ompl/config.h>

#include <future>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "client/client.h"

namespace roadmap::example {

class RoadmapPlanner : public ompl::base::Planner {
 public:
  /// OMPL has the status INFEASIBLE from 1.6 on. In every version, the problem definition's
  /// `hasSolutionNonExistenceProof` tells it from a failure.
#if OMPL_VERSION_VALUE >= 1'006'000
  static constexpr auto kInfeasible = ompl::base::PlannerStatus::INFEASIBLE;
#else
  static constexpr auto kInfeasible = ompl::base::PlannerStatus::ABORT;
#endif

  /// The space must be a RealVectorStateSpace, and the client must outlive the planner.
  /// `constraints` are lines of a problem file in x0, x1, ..., which with the space's bounds must
  /// hold exactly at the valid states.
  RoadmapPlanner(const ompl::base::SpaceInformationPtr& space, const client::Client& client,
                 std::string constraints, std::uint64_t seed = 0);
  /// Waits a fifth of a second at most for the server to hear which jobs are no longer wanted.
  ~RoadmapPlanner() override;

  /// Joins the first valid start to the goal, which must be one state. An exact solution passes the
  /// space's own motion validator. A refusal is logged, and gives UNKNOWN. It returns within a
  /// millisecond or so of `stop`, even if the server is away.
  ompl::base::PlannerStatus solve(const ompl::base::PlannerTerminationCondition& stop) override;

 private:
  std::string ProblemText(const ompl::base::State* start, const ompl::base::State* goal) const;
  /// Nothing once `stop` holds, and the job is then cancelled in the background.
  std::optional<v1::Job> Run(const v1::JobSpec& spec,
                             const ompl::base::PlannerTerminationCondition& stop);
  ompl::base::PlannerStatus Plan(v1::JobSpec spec,
                                 const ompl::base::PlannerTerminationCondition& stop);

  const client::Client& client_;
  std::string constraints_;
  std::uint64_t seed_;
  std::stop_source leaving_;
  std::vector<std::future<v1::Job>> abandoned_;
};

/// The shortest decimal that reads back as `x`.
std::string DecimalText(double x);

}  // namespace roadmap::example
