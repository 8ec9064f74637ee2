#include "engine/recursion/shared_step.h"

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>

#include "engine/recursion/outline.h"
#include "engine/recursion/regular_step.h"
#include "engine/runtime/shared_loop.h"

namespace roadmap {
namespace {

/// The work on one level, done when it is first asked for.
class LevelWork {
 public:
  LevelWork(std::shared_ptr<const RegularStep> step, std::size_t level, bool has_boxes,
            std::function<Explored(const Subproblem&)> explore)
      : step_(std::move(step)),
        level_(level),
        has_boxes_(has_boxes),
        explore_(std::move(explore)) {}

  const std::vector<AlgebraicPointPtr>& Crossings() {
    const std::lock_guard lock(crossing_);
    if (crossings_) return *crossings_;
    std::vector<AlgebraicPointPtr> found = step_->Cross(level_);
    Confirm([&](TaskWriter& out) { WriteCrossings(found, out); });
    return crossings_.emplace(std::move(found));
  }

  const Explored& Part() {
    const std::lock_guard lock(exploring_);
    if (part_) return *part_;
    Explored found = explore_(step_->ChildOn(level_, Crossings()));
    Confirm([&](TaskWriter& out) { Write(found, out); });
    return part_.emplace(std::move(found));
  }

  void Write(const Explored& part, TaskWriter& out) {
    WriteCrossings(Crossings(), out);
    WriteOutline(part, Joints({Crossings().begin(), Crossings().end()}), has_boxes_, out);
  }

  /// What another process wrote, as crossings and a part that turn to `work` for anything more.
  static std::pair<std::vector<PointPtr>, Explored> Read(const std::shared_ptr<LevelWork>& work,
                                                         TaskReader& in) {
    work->expected_ = in.rest();
    std::vector<PointPtr> crossings(in.Count());
    for (std::size_t i = 0; i < crossings.size(); ++i) {
      crossings[i] = ReadFirstEnclosures(
          in, [work, i]() -> const RefinablePoint& { return *work->Crossings()[i]; });
    }
    Explored part = ReadOutline(in, work->Joints(crossings), work->has_boxes_,
                                [work]() -> const Explored& { return work->Part(); });
    return {std::move(crossings), std::move(part)};
  }

 private:
  static void WriteCrossings(const std::vector<AlgebraicPointPtr>& crossings, TaskWriter& out) {
    out.Number(crossings.size());
    for (const AlgebraicPointPtr& point : crossings) WriteFirstEnclosures(*point, out);
  }

  /// The fiber meets the rest of the roadmap at these alone.
  std::vector<PointPtr> Joints(std::vector<PointPtr> crossings) const {
    for (const Landmark& landmark : step_->levels()[level_].fiber.landmarks())
      crossings.push_back(landmark.point);
    return crossings;
  }

  void Confirm(const std::function<void(TaskWriter&)>& write) const {
    if (expected_.empty()) return;
    TaskWriter again;
    write(again);
    Ensure(expected_.starts_with(again.bytes), "a fiber gives the same result on each replica");
  }

  std::shared_ptr<const RegularStep> step_;
  std::size_t level_;
  bool has_boxes_;
  std::function<Explored(const Subproblem&)> explore_;
  std::string expected_;
  std::mutex crossing_;
  std::optional<std::vector<AlgebraicPointPtr>> crossings_;
  std::mutex exploring_;
  std::optional<Explored> part_;
};

void StateStep(const Subproblem& problem, const RegularStep& step, const SolverSetting& setting,
               TaskWriter& out) {
  out.Number(Random(setting.random).Next());
  StatePolynomials(problem.stage->polar->variety.LastMinors(), out);
  for (const Level& level : step.levels()) {
    StatePolynomials(level.fiber.ConjugateEquations(), out);
    for (const Landmark& landmark : level.fiber.landmarks())
      WriteFirstEnclosures(*landmark.point, out);
  }
}

/// A guess. Levels next to the least or the greatest height hold little, and one through a landmark
/// has long coefficients or an irrational value.
std::size_t CostOfLevel(const Stage& stage, const std::vector<Level>& levels, std::size_t index) {
  if (!levels[index].fiber.landmarks().empty()) return levels.size();
  return stage.is_bounded ? std::min(index, levels.size() - 1 - index) : index;
}

}  // namespace

SharedStep TakeSharedStep(const Subproblem& problem, Bases& bases, const SharedStepHooks& hooks,
                          const SolverSetting& setting) {
  const Stage& stage = *problem.stage;
  const auto step = std::make_shared<const RegularStep>(problem, bases, setting);
  const std::size_t count = step->levels().size();
  hooks.on_planned(count);
  // A singular point is rounded so as to keep clear of every vertex.
  const bool has_boxes = !problem.fiber.SingularPoints().empty();
  std::vector<std::shared_ptr<LevelWork>> work;
  for (std::size_t i = 0; i < count; ++i)
    work.push_back(std::make_shared<LevelWork>(step, i, has_boxes, hooks.explore));
  std::vector<std::vector<PointPtr>> crossings(count);
  std::vector<Explored> parts(1 + count);
  const SharedLoop loop{
      .count = count,
      .state = [&](TaskWriter& out) { StateStep(problem, *step, setting, out); },
      .compute =
          [&](std::size_t i) {
            const std::vector<AlgebraicPointPtr>& found = work[i]->Crossings();
            crossings[i] = {found.begin(), found.end()};
            parts[1 + i] = hooks.explore(step->ChildOn(i, found));
            hooks.on_finished();
          },
      .write = [&](std::size_t i, TaskWriter& out) { work[i]->Write(parts[1 + i], out); },
      .read =
          [&](std::size_t i, TaskReader& in) {
            std::tie(crossings[i], parts[1 + i]) = LevelWork::Read(work[i], in);
            hooks.on_finished();
          },
      .cost = [&](std::size_t i) { return CostOfLevel(stage, step->levels(), i); }};
  try {
    RunShared(setting.context, loop);
  } catch (...) {
    // One process would have met any failure of these before that of a fiber.
    setting.context.Checkpoint();
    TraceStep(step->Marked(step->CrossAll()), stage, setting.context);
    throw;
  }
  StepResult marked = step->Marked(crossings);
  parts[0] = TraceStep(marked, stage, setting.context);
  return {std::move(marked), std::move(parts)};
}

}  // namespace roadmap
