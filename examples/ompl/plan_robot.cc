// Plans a robot's request through OMPL, and prints the path as a matrix or else what blocks it.
#include <ompl/geometric/PathGeometric.h>

#include <iostream>

#include "client/robot_files/robot_files.h"
#include "examples/ompl/robot_planner.h"

namespace roadmap::example {
namespace {

constexpr double kPlanningSeconds = 60;

int PlanThroughOmpl(const client::Client& client, const client::RobotFiles& files) {
  const auto [task, warnings] = client::ReadRobotTask(files);
  for (const std::string& warning : warnings) std::cerr << "warning: " << warning << '\n';
  const ompl::base::SpaceInformationPtr space = RobotSpace(client, task);
  const auto state_of = [&](const auto& values) {
    ompl::base::ScopedState<> state(space);
    for (int i = 0; i < values.size(); ++i) state[i] = std::stod(values[i].value());
    return state;
  };
  const auto problem = std::make_shared<ompl::base::ProblemDefinition>(space);
  problem->setStartAndGoalStates(state_of(task.request().start()), state_of(task.request().goal()));
  RobotPlanner planner(space, client, task);
  planner.setProblemDefinition(problem);
  const ompl::base::PlannerStatus status =
      planner.solve(ompl::base::timedPlannerTerminationCondition(kPlanningSeconds));
  if (problem->hasSolutionNonExistenceProof()) {
    std::cout << "infeasible, because of:\n";
    for (const v1::NamePair& pair : planner.blockers())
      std::cout << "  " << pair.first() << " with " << pair.second() << '\n';
    return 0;
  }
  if (!status) throw std::runtime_error(status.asString());
  std::cout.precision(17);
  problem->getSolutionPath()->as<ompl::geometric::PathGeometric>()->printAsMatrix(std::cout);
  return 0;
}

}  // namespace
}  // namespace roadmap::example

int main(int argc, char** argv) {
  if (argc != 5 && argc != 6) {
    std::cerr << "usage: ompl_robot HOST:PORT ROBOT.urdf WORLD.yaml REQUEST.yaml [ROBOT.srdf]\n";
    return 2;
  }
  ompl::msg::setLogLevel(ompl::msg::LOG_WARN);
  try {
    return roadmap::example::PlanThroughOmpl(
        roadmap::client::Client(argv[1]),
        {.urdf = argv[2], .srdf = argc == 6 ? argv[5] : "", .world = argv[3], .request = argv[4]});
  } catch (const std::exception& error) {
    std::cerr << "ompl_robot: " << error.what() << '\n';
    return 1;
  }
}
