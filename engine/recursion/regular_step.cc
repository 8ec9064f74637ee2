#include "engine/recursion/regular_step.h"

#include <utility>

#include "engine/certify/local_tests.h"
#include "engine/geometry/value_order.h"
#include "engine/polynomials/jacobian.h"

namespace roadmap {
namespace {

using Points = std::vector<AlgebraicPointPtr>;

/// Beside the fiber's, the equations of the step's curve.
const Polynomials& CurveConditions(const Stage& stage) {
  static const Polynomials kNone;
  return stage.is_curve() ? kNone : stage.polar->variety.LastMinors();
}

void RequireSimple(const Matrix<Polynomial>& jacobian, const Points& points, Context& context) {
  context.ParallelFor(points.size(), [&](std::size_t i) {
    for (slong bits = kInitialBits; bits <= Patience(*points[i]); bits = Doubled(bits)) {
      const WorkingPrecision precision(bits + 32);
      if (ProvesRank(Evaluate(jacobian, points[i]->Enclosure(bits)), jacobian.front().size()))
        return;
    }
    throw UnluckyDraw("a polar curve is singular or has a degenerate critical point");
  });
}

/// The regular critical points of the height on the step's curve, with the entries among them.
RealSolutions FindCritical(const Subproblem& problem, const SolverSetting& setting) {
  const auto& [stage, fiber, entries] = problem;
  if (stage->is_curve() && entries) return {0, *entries};
  // Below a critical step each closed curve has a landmark, so a smooth one needs no other marks.
  if (stage->is_curve() && stage->is_bounded && fiber.SingularPoints().empty()) return {};
  const Polynomials both = Joined(CurveConditions(*stage), stage->critical);
  RealSolutions solutions = fiber.Points({.what = "the critical points on a polar curve",
                                          .conditions = both,
                                          .known = fiber.SingularPoints()},
                                         setting);
  if (!stage->is_curve() && !solutions.all_simple)
    RequireSimple(fiber.JacobianWith(both), solutions.real, setting.context);
  for (const AlgebraicPointPtr& entry : entries.value_or(Points())) {
    solutions.real[Identify(*entry, solutions.real, stage->variety.variables())] = entry;
  }
  return solutions;
}

}  // namespace

RegularStep::RegularStep(const Subproblem& problem, Bases& bases, const SolverSetting& setting)
    : stage_(*problem.stage), setting_(setting), conditions_(CurveConditions(stage_)) {
  RealSolutions critical = FindCritical(problem, setting);
  unmarked_.complex_critical = critical.count;
  unmarked_.critical = std::move(critical.real);
  if (unmarked_.critical.empty() && problem.fiber.landmarks().empty()) return;
  SweepPlan plan = PlanSweep(problem.fiber, unmarked_.critical, stage_.height(),
                             {stage_.is_curve(), stage_.is_bounded}, bases, setting);
  unmarked_.curve = problem.fiber.Restricted(conditions_, {});
  unmarked_.marks = std::move(plan.marks);
  levels_ = std::move(plan.levels);
  if (!levels_.empty()) first_ = SolveOn(levels_.front(), nullptr);
}

RealSolutions RegularStep::SolveOn(const Level& level, const CertifiedRoots* sibling) const {
  return level.fiber.Points(
      {"the points of a curve on a level", conditions_, &stage_.gradients,
       level.fiber.SingularPoints(), !stage_.is_curve() && !stage_.shares_flag, sibling},
      setting_);
}

Points RegularStep::Cross(std::size_t level) const {
  return level == 0 ? first_.real : SolveOn(levels_[level], first_.roots.get()).real;
}

std::vector<Points> RegularStep::CrossAll() const {
  std::vector<Points> crossings(levels_.size());
  setting_.context.ParallelFor(levels_.size(), [&](std::size_t i) { crossings[i] = Cross(i); });
  return crossings;
}

Subproblem RegularStep::ChildOn(std::size_t level, const Points& crossings) const {
  const Fiber& fiber = levels_[level].fiber;
  if (stage_.shares_flag) return {stage_.fibers.get(), fiber, crossings};
  std::vector<Landmark> landmarks = fiber.landmarks();
  for (const AlgebraicPointPtr& point : crossings) landmarks.push_back({point});
  return {stage_.fibers.get(), fiber.Restricted({}, std::move(landmarks))};
}

StepResult TakeRegularStep(const Subproblem& problem, Bases& bases, const SolverSetting& setting) {
  const RegularStep regular(problem, bases, setting);
  const std::vector<Points> crossings = regular.CrossAll();
  StepResult step = regular.Marked(crossings);
  for (std::size_t i = 0; i < crossings.size() && !problem.stage->is_curve(); ++i)
    step.children.push_back(regular.ChildOn(i, crossings[i]));
  return step;
}

}  // namespace roadmap
