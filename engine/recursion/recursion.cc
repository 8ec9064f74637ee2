#include "engine/recursion/recursion.h"

#include <algorithm>
#include <atomic>
#include <iterator>
#include <map>
#include <memory>
#include <utility>

#include "engine/geometry/redraw.h"
#include "engine/recursion/critical_step.h"
#include "engine/recursion/regular_step.h"
#include "engine/recursion/shared_step.h"
#include "engine/runtime/task_exchange.h"

namespace roadmap {
namespace {

/// Parts that are known in outline keep it alive, to be explored later.
class Recursion : public std::enable_shared_from_this<Recursion> {
 public:
  Recursion(Stage root, const SolverSetting& setting) : root_(std::move(root)), setting_(setting) {}

  const Stage& root() const { return root_; }

  Explored Explore(const Subproblem& problem) {
    const Stage& stage = *problem.stage;
    Context& context = setting_.context;
    const StepResult step = stage.step.cuts == Fibers::kCritical
                                ? TakeCriticalStep(problem, bases_, setting_)
                                : TakeRegularStep(problem, bases_, setting_);
    CountPlanned(stage, step.children.size());
    std::vector<Explored> parts(1 + step.children.size());
    const auto explore = [&](std::size_t task) {
      parts[task] = task == 0 ? TraceStep(step, stage, context) : Explore(step.children[task - 1]);
      if (task > 0) CountFinished();
    };
    if (stage.step.cuts == Fibers::kCritical && !stage.fibers->is_curve()) {
      // Conjugate fibers share their exact work, which one after the other they do only once.
      for (std::size_t task = 0; task < parts.size(); ++task) explore(task);
    } else {
      context.ParallelFor(parts.size(), explore);
    }
    return Assembled(problem, step, std::move(parts));
  }

  /// The same in outline, together with other processes. @pre The step is regular.
  Explored Share(const Subproblem& problem) {
    SharedStep shared = TakeSharedStep(
        problem, bases_,
        {[self = shared_from_this()](const Subproblem& child) { return self->Explore(child); },
         [&](std::size_t fibers) { CountPlanned(*problem.stage, fibers); },
         [&] { CountFinished(); }},
        setting_);
    return Assembled(problem, shared.step, std::move(shared.parts));
  }

 private:
  void CountPlanned(const Stage& stage, std::size_t fibers) {
    planned_ += fibers;
    if (stage.depth == 0) setting_.context.Report("fibers", 0, planned_);
  }

  void CountFinished() { setting_.context.Report("fibers", ++finished_, planned_); }

  static Explored Assembled(const Subproblem& problem, const StepResult& step,
                            std::vector<Explored> parts) {
    const Stage& stage = *problem.stage;
    Explored whole;
    whole.Count(stage.number, {1, problem.fiber.BaseDegree(), step.complex_critical});
    if (step.curve && !stage.is_curve())
      whole.Count(stage.polar->number, {1, problem.fiber.BaseDegree(), 0});
    for (Explored& part : parts) whole.Append(std::move(part));
    // A critical step has no curve of its own, so its points go with the first of its polar
    // variety's.
    if (!step.curve && !whole.curves.empty())
      std::ranges::copy(step.critical, std::back_inserter(whole.curves.front().critical));
    return whole;
  }

  Stage root_;
  const SolverSetting& setting_;
  Bases bases_;
  std::atomic<std::size_t> planned_ = 0;
  std::atomic<std::size_t> finished_ = 0;
};

RoadmapThrough Attempt(const AlgebraicSet& set, const std::vector<ControlPoint>& controls,
                       RecursionShape shape, Detail detail, int draw,
                       const SolverSetting& setting) {
  setting.context.Report(draw == 0 ? "polar curve" : "polar curve, drawn again");
  Random random = setting.random.Fork(draw);
  const Flag flag = DrawFlag(set, draw, random, setting);
  const auto recursion = std::make_shared<Recursion>(
      LayOutStages(set, flag, shape, draw, random, setting.context), setting);
  const Stage& root = recursion->root();
  const bool is_shared = detail == Detail::kOutline && setting.context.tasks() != nullptr &&
                         !root.is_curve() && root.step.cuts == Fibers::kRegular;
  if (is_shared) setting.context.tasks()->Announce();

  std::vector<Landmark> landmarks;
  std::map<PointPtr, PointPtr> vertex_of;
  for (const AlgebraicPointPtr& singular : set.singular_points()) {
    landmarks.push_back({singular, true});
    vertex_of[singular] = singular;
  }
  std::vector<PointPtr> control_vertices;
  for (const ControlPoint& control : controls) {
    PointPtr& vertex = vertex_of[control.either()];
    if (!vertex) {
      landmarks.push_back(
          {control.approximate
               ? RationalLandmarkNear(*control.approximate, kInitialBits + 16 * slong{draw}, set,
                                      flag.functions, setting)
               : control.point});
      vertex = landmarks.back().point;
    }
    control_vertices.push_back(vertex);
  }

  const Subproblem whole{&root, Fiber(set, std::move(landmarks))};
  Explored explored = is_shared ? recursion->Share(whole) : recursion->Explore(whole);
  RecursionTree tree = DescribeStages(set, root, std::move(explored.tallies), setting);
  return {Roadmap(std::move(explored.curves),
                  {set.singular_points().begin(), set.singular_points().end()}),
          std::move(control_vertices), std::move(tree)};
}

}  // namespace

RoadmapThrough ComputeRoadmap(const AlgebraicSet& set, const std::vector<ControlPoint>& controls,
                              const SolverSetting& setting, RecursionShape shape, Detail detail) {
  if (set.dimension() > 0) {
    return WithRedraws(
        [&](int draw) { return Attempt(set, controls, shape, detail, draw, setting); });
  }
  RoadmapThrough finite{Roadmap({}, {set.singular_points().begin(), set.singular_points().end()}),
                        {}};
  for (const ControlPoint& control : controls) finite.control_vertices.push_back(control.point);
  return finite;
}

}  // namespace roadmap
