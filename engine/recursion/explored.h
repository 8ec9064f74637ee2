// What a fiber and its descendants contribute to a roadmap.
#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

#include "engine/recursion/roadmap.h"
#include "engine/recursion/subproblem.h"

namespace roadmap {

struct Explored {
  std::vector<RoadmapCurve> curves;
  std::vector<Tally> tallies;  ///< By stage number.

  void Count(std::size_t stage, const Tally& tally) {
    tallies.resize(std::max(tallies.size(), stage + 1));
    tallies[stage].Add(tally);
  }

  void Append(Explored more) {
    std::ranges::move(more.curves, std::back_inserter(curves));
    for (std::size_t stage = 0; stage < more.tallies.size(); ++stage)
      Count(stage, more.tallies[stage]);
  }
};

/// The step's own curve, if it has one.
inline Explored TraceStep(const StepResult& step, const Stage& stage, const Context& context) {
  if (!step.curve) return {};
  Explored traced;
  traced.curves.push_back({{*step.curve},
                           stage.curve_depth,
                           stage.height(),
                           TraceArcs(step.curve->Traceable(), stage.height(), step.marks, context),
                           {step.critical.begin(), step.critical.end()}});
  return traced;
}

}  // namespace roadmap
