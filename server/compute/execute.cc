#include "server/compute/execute.h"

#include <algorithm>
#include <chrono>
#include <string>
#include <utility>

#include "server/compute/answers.h"
#include "server/compute/problem_text.h"
#include "server/store/job_rules.h"

namespace roadmap::server {
namespace {

constexpr std::chrono::milliseconds kProgressInterval{200};

v1::FailureKind KindOf(ErrorKind kind) {
  switch (kind) {
    case ErrorKind::kBadInput:
      return v1::FAILURE_KIND_BAD_INPUT;
    case ErrorKind::kUnsupported:
      return v1::FAILURE_KIND_UNSUPPORTED;
    case ErrorKind::kLimit:
      return v1::FAILURE_KIND_LIMIT;
    case ErrorKind::kTimeout:
      return v1::FAILURE_KIND_TIMEOUT;
    case ErrorKind::kCancelled:
      return v1::FAILURE_KIND_CANCELLED;
    case ErrorKind::kInternal:
      break;
  }
  return v1::FAILURE_KIND_INTERNAL;
}

/// The engine's choice for a value of one of the schema's enums; `choices` go by its numbers.
template <class Choice>
Choice Chosen(int given, std::initializer_list<Choice> choices, const std::string& flag) {
  if (given >= 0 && std::cmp_less(given, choices.size())) return std::data(choices)[given];
  throw Error(ErrorKind::kUnsupported, "UNSUPPORTED_OPTION",
              "this server does not know choice " + std::to_string(given) + " of --" + flag +
                  "; leave out --" + flag);
}

void StreamEvents(Options& options, const std::function<void(v1::Event)>& emit) {
  options.on_progress = [&emit, last_stage = std::string(),
                         last_time = std::chrono::steady_clock::time_point()](
                            std::string_view stage, std::size_t done, std::size_t total) mutable {
    const auto now = std::chrono::steady_clock::now();
    if (stage == last_stage && now - last_time < kProgressInterval) return;
    last_stage = stage;
    last_time = now;
    v1::Event event;
    event.mutable_progress()->set_stage(last_stage);
    event.mutable_progress()->set_done(done);
    event.mutable_progress()->set_total(total);
    emit(std::move(event));
  };
  options.on_curve = [&emit](std::size_t index, const Curve& curve) {
    v1::Event event;
    event.mutable_curve()->set_index(index);
    *event.mutable_curve()->mutable_curve() = MessageOf(curve);
    emit(std::move(event));
  };
}

Success Compute(const v1::JobSpec& spec, Options options, ReadyRobots& robots) {
  const auto with_scene = [&](auto answer) {
    std::string scene = std::move(answer.scene);
    return SuccessOf(MessageOf(std::move(answer), options.seed), std::move(scene));
  };
  const std::string problem = ProblemText(spec);
  switch (spec.command()) {
    case v1::COMMAND_COMPONENTS:
      return with_scene(ComputeComponents(problem, options));
    case v1::COMMAND_PATH:
      return with_scene(ComputePath(problem, spec.from(), spec.to(), options));
    case v1::COMMAND_CURVES:
      return SuccessOf(MessageOf(ComputeCurves(problem, options), options.seed));
    case v1::COMMAND_SOLVE:
      return SuccessOf(MessageOf(SolveSystem(problem, options), options.seed));
    case v1::COMMAND_SAMPLE:
      return SuccessOf(MessageOf(SamplePoints(problem, options), options.seed));
    case v1::COMMAND_SHOW:
      return SuccessOf(MessageOf(DescribeProblem(problem, options), options.seed));
    case v1::COMMAND_PICTURE:
      return SuccessOf(
          MessageOf(ComputePicture(problem, spec.from(), spec.to(), options), options.seed));
    case v1::COMMAND_PLAN:
      return robots.Plan(spec.robot_task(), options);
    case v1::COMMAND_CHECK:
      return robots.Check(spec.robot_task(), options);
    default:
      throw Error(ErrorKind::kBadInput, "UNKNOWN_COMMAND", "the job has no known command");
  }
}

}  // namespace

std::optional<double> SecondsFor(const v1::Options& given, const Allowance& allowance) {
  if (allowance.seconds > 0 &&
      (!given.has_timeout_seconds() || given.timeout_seconds() > allowance.seconds)) {
    return allowance.seconds;
  }
  return given.has_timeout_seconds() ? std::optional(given.timeout_seconds()) : std::nullopt;
}

Options EngineOptions(const v1::Options& given, const Allowance& allowance) {
  Options options;
  options.seed = given.seed();
  options.threads =
      given.threads() == 0
          ? allowance.threads
          : static_cast<int>(std::min<std::uint32_t>(given.threads(), allowance.threads));
  options.timeout_seconds = SecondsFor(given, allowance);
  options.limits = allowance.limits;
  options.save = given.save();
  options.step = given.step();
  options.snap = given.snap();
  options.exact = given.exact();
  if (given.has_epsilon()) options.epsilon = given.epsilon();
  if (given.has_first()) options.first = given.first();
  options.method = Chosen(given.method(),
                          {Method::kAuto, Method::kRoadmap, Method::kDescent, Method::kCells,
                           Method::kStructure, Method::kGluing},
                          "method");
  options.solver = Chosen(given.solver(),
                          {Solver::kAuto, Solver::kGroebner, Solver::kNumeric, Solver::kRowHomotopy,
                           Solver::kColumnHomotopy},
                          "solver");
  options.shape.strategy =
      Chosen(given.strategy(),
             {Strategy::kCanny, Strategy::kCanny, Strategy::kBabyGiant, Strategy::kDivideConquer},
             "strategy");
  options.shape.fibers =
      Chosen(given.fibers(), {Fibers::kAuto, Fibers::kRegular, Fibers::kCritical}, "fibers");
  options.solutions = Chosen(
      given.points(),
      {SolutionKind::kAll, SolutionKind::kAll, SolutionKind::kIsolated, SolutionKind::kSimple},
      "points");
  return options;
}

v1::Failure FailureOf(const std::exception& error) {
  const std::string message = Abridged(error.what(), kMaxMessageBytes);
  const auto* known = dynamic_cast<const Error*>(&error);
  return known != nullptr ? FailureWith(KindOf(known->kind()), known->reason(), message)
                          : FailureWith(v1::FAILURE_KIND_INTERNAL, "INTERNAL", message);
}

Success SuccessOf(const v1::Answer& answer, std::string scene) {
  // Protocol Buffers read two gigabytes at most.
  constexpr std::size_t kMaxResultBytes = 900'000'000;
  if (answer.ByteSizeLong() + scene.size() > kMaxResultBytes) {
    throw Error(ErrorKind::kLimit, "RESULT_TOO_LARGE",
                "the answer is past the limit of 900 MB; ask for less");
  }
  return {answer.SerializeAsString(), std::move(scene)};
}

Success Execute(const v1::JobSpec& spec, const Allowance& allowance, std::stop_token stop,
                const std::function<void(v1::Event)>& emit, TaskExchange* tasks,
                ReadyRobots* robots) {
  Options options = EngineOptions(spec.options(), allowance);
  options.stop = std::move(stop);
  options.tasks = tasks;
  if (emit) StreamEvents(options, emit);
  ReadyRobots none;
  if (spec.command() == v1::COMMAND_COMPONENTS && allowance.keeps_scenes) options.save = true;
  return Compute(spec, std::move(options), robots == nullptr ? none : *robots);
}

}  // namespace roadmap::server
