// A step of one dimension, cut at rational values; and the last step, on a curve.
//
// It contributes the polar curve W of its fiber and recurses on levels of the height. It checks
// that the critical points of the height on W are finitely many, that the real ones are simple, so
// that W is smooth and the height is Morse, and that the height separates them and the landmarks.
// Then W and the levels meet each component in a connected set; docs/algorithm.md has the argument.
#pragma once

#include "engine/recursion/subproblem.h"
#include "engine/recursion/sweep_plan.h"

namespace roadmap {

/// The step in parts, for those who cross its levels in their own way. Each may throw
/// `UnluckyDraw`.
class RegularStep {
 public:
  /// Finds the critical points and the levels. The stage and the setting must outlive it.
  RegularStep(const Subproblem& problem, Bases& bases, const SolverSetting& setting);

  const std::vector<Level>& levels() const { return levels_; }
  /// The curve's points on a level.
  std::vector<AlgebraicPointPtr> Cross(std::size_t level) const;
  std::vector<std::vector<AlgebraicPointPtr>> CrossAll() const;
  Subproblem ChildOn(std::size_t level, const std::vector<AlgebraicPointPtr>& crossings) const;

  /// Without children, given the crossings of each level.
  template <class Pointer>
  StepResult Marked(const std::vector<std::vector<Pointer>>& crossings) const {
    StepResult step = unmarked_;
    for (std::size_t i = 0; i < crossings.size(); ++i) {
      for (const Pointer& point : crossings[i])
        step.marks.push_back({point, levels_[i].rank, true, levels_[i].below, levels_[i].above});
    }
    return step;
  }

 private:
  RealSolutions SolveOn(const Level& level, const CertifiedRoots* sibling) const;

  const Stage& stage_;
  const SolverSetting& setting_;
  const Polynomials& conditions_;
  StepResult unmarked_;
  std::vector<Level> levels_;
  RealSolutions first_;  ///< The first level's points serve as starts for the others.
};

/// @throws UnluckyDraw
StepResult TakeRegularStep(const Subproblem& problem, Bases& bases, const SolverSetting& setting);

}  // namespace roadmap
