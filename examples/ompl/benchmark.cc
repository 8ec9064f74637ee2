// Sets RoadmapPlanner beside RRTConnect on ever narrower passages and on a shut one, and prints a
// Markdown table. It fails if RoadmapPlanner is ever wrong.
#include <ompl/geometric/planners/rrt/RRTConnect.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <iomanip>
#include <iostream>
#include <map>
#include <random>

#include "examples/ompl/passage.h"
#include "examples/ompl/roadmap_planner.h"

namespace roadmap::example {
namespace {

enum class Verdict : std::uint8_t { kValidPath, kCollidingPath, kInfeasible, kUndecided };

struct Contender {
  std::string name;
  MotionCheck check;
  std::function<ompl::base::PlannerPtr(const ompl::base::SpaceInformationPtr&, const Passage&)>
      make;
};

struct Tally {
  std::map<Verdict, int> counts;
  std::vector<double> milliseconds;
};

void RunOnce(const Contender& contender, const Passage& passage, double seconds, Tally& tally) {
  const ompl::base::ProblemDefinitionPtr query = passage.Query(contender.check);
  const ompl::base::PlannerPtr planner = contender.make(query->getSpaceInformation(), passage);
  planner->setProblemDefinition(query);
  planner->setup();
  const auto start = std::chrono::steady_clock::now();
  planner->solve(ompl::base::timedPlannerTerminationCondition(seconds));
  tally.milliseconds.push_back(
      std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
  if (query->hasExactSolution()) {
    ++tally.counts[passage.Confirms(*query) ? Verdict::kValidPath : Verdict::kCollidingPath];
  } else {
    ++tally.counts[query->hasSolutionNonExistenceProof() ? Verdict::kInfeasible
                                                         : Verdict::kUndecided];
  }
}

void PrintRow(const std::string& gap, const std::string& planner, Tally& tally) {
  std::cout << "| " << gap << " | " << planner << " | ";
  for (const Verdict verdict :
       {Verdict::kValidPath, Verdict::kCollidingPath, Verdict::kInfeasible, Verdict::kUndecided}) {
    std::cout << tally.counts[verdict] << " | ";
  }
  std::ranges::sort(tally.milliseconds);
  std::cout << std::fixed << std::setprecision(2)
            << tally.milliseconds[tally.milliseconds.size() / 2] << " |\n"
            << std::flush;
}

/// Whether RoadmapPlanner was never wrong. `only` names one contender, or is empty for all.
bool Compare(const client::Client& client, int runs, double seconds, const std::string& only) {
  // A server gives a repeated job its earlier answer, so no seed may be used twice.
  std::uint64_t seed = std::random_device()();
  const auto exact = [&](const ompl::base::SpaceInformationPtr& space, const Passage& passage) {
    return std::make_shared<RoadmapPlanner>(space, client, passage.Constraints(), seed++);
  };
  const auto sampling = [](const ompl::base::SpaceInformationPtr& space, const Passage&) {
    return std::make_shared<ompl::geometric::RRTConnect>(space);
  };
  const std::array<Contender, 3> contenders = {
      {{"roadmap", MotionCheck::kWhole, exact},
       {"RRTConnect", MotionCheck::kWhole, sampling},
       {"RRTConnect-default", MotionCheck::kSampled, sampling}}};
  const std::array<std::pair<const char*, long>, 5> gaps = {{{"0.1", 10},
                                                             {"1e-3", 1000},
                                                             {"1e-6", 1'000'000},
                                                             {"1e-9", 1'000'000'000},
                                                             {"shut", -1'000'000}}};

  std::cout
      << "| gap | planner | valid path | colliding path | infeasible | undecided | median, ms |\n"
         "|---|---|--:|--:|--:|--:|--:|\n"
      << std::flush;
  int wrong = 0;
  for (const auto& [gap, inverse] : gaps) {
    const Passage passage(inverse);
    for (const Contender& contender : contenders) {
      if (!only.empty() && only != contender.name) continue;
      Tally tally;
      for (int run = 0; run < runs; ++run) RunOnce(contender, passage, seconds, tally);
      PrintRow(gap, contender.name, tally);
      if (&contender != &contenders.front()) continue;
      wrong += tally.counts[Verdict::kCollidingPath] +
               tally.counts[passage.IsOpen() ? Verdict::kInfeasible : Verdict::kValidPath];
    }
  }
  return wrong == 0;
}

}  // namespace
}  // namespace roadmap::example

int main(int argc, char** argv) {
  const int runs = argc > 2 ? std::atoi(argv[2]) : 11;
  const double seconds = argc > 3 ? std::atof(argv[3]) : 5;
  if (argc < 2 || argc > 5 || argv[1][0] == '-' || runs < 1 || !(seconds > 0)) {
    std::cerr << "usage: ompl_benchmark HOST:PORT [RUNS [SECONDS [PLANNER]]]\n"
                 "HOST:PORT is a running roadmapd. The defaults are 11 runs of up to 5 seconds.\n";
    return 2;
  }
  ompl::msg::setLogLevel(ompl::msg::LOG_ERROR);
  ompl::RNG::setSeed(1);
  try {
    const roadmap::client::Client client(argv[1]);
    // Connects before any clock starts.
    client.List();
    return roadmap::example::Compare(client, runs, seconds, argc > 4 ? argv[4] : "") ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << "ompl_benchmark: " << error.what() << '\n';
    return 1;
  }
}
