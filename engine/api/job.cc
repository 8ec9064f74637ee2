#include "engine/api/job.h"

#include <algorithm>
#include <functional>
#include <span>
#include <string>
#include <utility>

#include "engine/lowering/algebraic_points.h"
#include "engine/points/irrational_point.h"
#include "engine/points/placement.h"
#include "engine/points/stated_points.h"
#include "engine/polynomials/jacobian.h"
#include "engine/problem/circles.h"
#include "engine/problem/parser.h"
#include "engine/runtime/digest.h"
#include "engine/solve/solver.h"

namespace roadmap {
namespace {

constexpr int kMaxThreads = 1024;

Error BadOption(const std::string& message) {
  return {ErrorKind::kBadInput, "BAD_OPTION", message};
}

ContextOptions CheckedContextOptions(const Options& options) {
  if (options.threads < 1 || options.threads > kMaxThreads) {
    throw BadOption("--threads must be between 1 and " + std::to_string(kMaxThreads));
  }
  if (options.timeout_seconds && !(*options.timeout_seconds > 0)) {
    throw BadOption("--timeout must be a positive number of seconds");
  }
  if (options.limits.degree > Limits::kMostDegree ||
      options.limits.nesting > Limits::kMostNesting) {
    throw BadOption("the limit on the degree or on nesting is set higher than it can be");
  }
  return {options.threads,     options.stop,   options.timeout_seconds,
          options.on_progress, options.limits, options.tasks};
}

std::optional<Rational> ReadLength(const std::string& text, const std::string& flag) {
  if (text.empty()) return std::nullopt;
  try {
    if (Rational length = ParseNumber(text); length > 0) return length;
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::kBadInput) throw BadOption(flag + " is too long a number");
  }
  throw BadOption(flag + " must be a positive number, such as 0.05");
}

Route RouteOf(Solver solver) {
  if (solver == Solver::kGroebner) return Route::kExact;
  return solver == Solver::kNumeric ? Route::kNumeric : Route::kCheapest;
}

std::shared_ptr<const Problem> ReadProblem(std::string_view text, const SolverSetting& setting) {
  Context& context = setting.context;
  const auto problem = std::make_shared<Problem>(ParseProblem(text, context.limits()));
  ResolvePoints(*problem, context);
  MakeAlgebraicPointsExact(*problem, setting);
  return problem;
}

/// `note_rank` hears of each rank condition's wide matrix and minors.
std::vector<Condition> ExpandedConditions(
    const Problem& problem, const Context& context,
    const std::function<void(const RankCondition&, const Matrix<Polynomial>&, const Polynomials&)>&
        note_rank = {}) {
  std::vector<StraightLineProgram::Node> nodes;
  for (const Constraint& constraint : problem.constraints) nodes.push_back(constraint.difference);
  std::vector<Condition> conditions = ConditionsOf(
      problem, problem.program.Expand(nodes, problem.variables.size(), context), context);
  for (const RankCondition& rank : problem.ranks) {
    const Matrix<Polynomial> rows = WideMatrix(rank, problem, context);
    const Polynomials minors = Minors(rows, rank.bound, context);
    for (const Polynomial& minor : minors)
      conditions.push_back({minor, Relation::kEqual, rank.line});
    if (note_rank) note_rank(rank, rows, minors);
  }
  for (const NamedPoint& point : problem.points) {
    for (std::size_t i = 0; point.is_exact && i < conditions.size(); ++i) {
      context.Checkpoint();
      RequireMet(conditions[i], point);
    }
  }
  return conditions;
}

Condition Oriented(const Polynomial& difference, const Constraint& constraint) {
  if (constraint.relation == Relation::kLess)
    return {-difference, Relation::kGreater, constraint.line};
  if (constraint.relation == Relation::kLessOrEqual) {
    return {-difference, Relation::kGreaterOrEqual, constraint.line};
  }
  return {difference, constraint.relation, constraint.line};
}

}  // namespace

Task::Task(const Options& options)
    : context(CheckedContextOptions(options)),
      setting{context, Random(options.seed).Fork(0), {}, RouteOf(options.solver)},
      step(ReadLength(options.step, "--step")),
      snap(ReadLength(options.snap, "--snap")) {}

Reading::Reading(std::string_view text, const Options& options)
    : Task(options), shared(ReadProblem(text, setting)), problem(*shared) {
  setting.random = Digest(setting.random).AddText(text).KeyedSeed();
}

Job::Job(std::string_view text, const Options& options, bool expands) : Reading(text, options) {
  system.unknowns = problem.variables.size();
  if (expands) Expand();
}

LazyJob::LazyJob(std::string_view text, const Options& options) : Job(text, options, false) {
  if (std::ranges::any_of(problem.points, &NamedPoint::is_exact)) Expand();
}

void Job::Expand() {
  if (std::exchange(is_expanded_, true) || !problem.is_plain) return;
  struct Rank {
    bool is_maximal;
    Matrix<Polynomial> rows;
    Polynomials minors;
  };
  std::vector<Rank> ranks;
  conditions = ExpandedConditions(
      problem, context, [&](const RankCondition& rank, const auto& rows, const auto& minors) {
        ranks.push_back({rank.bound == rows.size(), rows, minors});
      });
  for (const Condition& condition : std::span(conditions).first(problem.constraints.size())) {
    if (condition.relation == Relation::kEqual) system.equations.push_back(condition.value);
  }
  for (const Rank& rank : ranks) {
    system = rank.is_maximal ? WhereDependent(system, rank.rows, rank.minors, setting.random)
                             : system.With(rank.minors);
  }
}

std::vector<Condition> ConditionsOf(const Problem& problem, const Polynomials& differences,
                                    const Context& context) {
  std::vector<Condition> conditions;
  for (std::size_t i = 0; i < problem.constraints.size(); ++i) {
    const bool is_circle = i < problem.AngleCount();
    conditions.push_back(
        Oriented(is_circle ? differences[i] : LoweredOnCircles(differences[i], problem, context),
                 problem.constraints[i]));
  }
  return conditions;
}

Matrix<Polynomial> WideMatrix(const RankCondition& condition, const Problem& problem,
                              const Context& context) {
  Matrix<Polynomial> rows;
  for (const auto& row : condition.rows)
    rows.push_back(problem.program.Expand(row, problem.variables.size(), context));
  return rows.size() > rows.front().size() ? Transposed(rows) : rows;
}

std::vector<Site> SitesOf(const Reading& reading) {
  std::vector<Site> sites;
  for (const NamedPoint& point : reading.problem.points)
    sites.push_back(SiteOf(point, reading.snap));
  return sites;
}

std::vector<std::string> NamesOf(const Problem& problem) {
  std::vector<std::string> names;
  for (const Axis& axis : problem.axes) names.push_back(axis.name);
  return names;
}

Method MethodOf(const Options& options) {
  return options.method == Method::kAuto && !options.shape.IsDefault() ? Method::kRoadmap
                                                                       : options.method;
}

SplitSet FactorsOf(const Reading& reading, Split split) {
  const auto expand = [problem = reading.shared](const Context& context) {
    return ExpandedConditions(*problem, context);
  };
  return SplitInto(split, reading.shared, expand, reading.context);
}

}  // namespace roadmap
