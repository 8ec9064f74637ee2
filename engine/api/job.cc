#include "engine/api/job.h"

#include <string>

#include "engine/polynomials/jacobian.h"
#include "engine/problem/circles.h"
#include "engine/problem/parser.h"
#include "engine/runtime/digest.h"
#include "engine/scene/irrational_point.h"
#include "engine/scene/named_points.h"
#include "engine/scene/stated_points.h"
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

void AddRankCondition(const RankCondition& condition, Job& job) {
  const Matrix<Polynomial> rows = WideMatrix(condition, job.problem, job.context);
  const Polynomials minors = Minors(rows, condition.bound, job.context);
  for (const Polynomial& minor : minors)
    job.conditions.push_back({minor, Relation::kEqual, condition.line});
  job.system = condition.bound == rows.size()
                   ? WhereDependent(job.system, rows, minors, job.setting.random)
                   : job.system.With(minors);
}

Condition Oriented(const Polynomial& difference, const Constraint& constraint) {
  if (constraint.relation == Relation::kLess)
    return {-difference, Relation::kGreater, constraint.line};
  if (constraint.relation == Relation::kLessOrEqual) {
    return {-difference, Relation::kGreaterOrEqual, constraint.line};
  }
  return {difference, constraint.relation, constraint.line};
}

void RequireMet(const Condition& condition, const NamedPoint& point) {
  if (condition.Allows(SignAt(condition.value, point))) return;
  const std::string line = " on line " + std::to_string(condition.line);
  if (condition.relation != Relation::kEqual) {
    throw Error(ErrorKind::kBadInput, "POINT_BREAKS_INEQUALITY",
                point.Subject() + " breaks the inequality" + line + "; move it into the set");
  }
  const std::string remedy =
      point.stated.empty() ? "correct the parametrization"
                           : "if it is approximate, write 'point " + point.name + " near (...)'";
  throw Error(ErrorKind::kBadInput, "POINT_OFF_THE_SET",
              point.Subject() + " does not satisfy the equation" + line + "; " + remedy);
}

}  // namespace

Task::Task(const Options& options)
    : context(CheckedContextOptions(options)),
      setting{context, Random(options.seed).Fork(0), {}, RouteOf(options.solver)},
      step(ReadLength(options.step, "--step")),
      snap(ReadLength(options.snap, "--snap")) {}

Job::Job(std::string_view text, const Options& options)
    : Task(options), problem(ParseProblem(text, options.limits)) {
  setting.random = Digest(setting.random).AddText(text).KeyedSeed();
  if (!problem.is_plain) {
    throw Error(ErrorKind::kUnsupported, "NOT_POLYNOMIAL",
                "no method takes this formula; state the set by polynomial constraints that must "
                "all hold, with a further variable for each root or quotient");
  }
  std::vector<StraightLineProgram::Node> nodes;
  for (const Constraint& constraint : problem.constraints) nodes.push_back(constraint.difference);
  system.unknowns = problem.variables.size();
  conditions =
      ConditionsOf(problem, problem.program.Expand(nodes, system.unknowns, context), context);
  for (const Condition& condition : conditions) {
    if (condition.relation == Relation::kEqual) system.equations.push_back(condition.value);
  }
  ResolvePoints(problem, context);
  for (const RankCondition& condition : problem.ranks) AddRankCondition(condition, *this);
  for (const NamedPoint& point : problem.points) {
    for (std::size_t i = 0; point.is_exact && i < conditions.size(); ++i) {
      context.Checkpoint();
      RequireMet(conditions[i], point);
    }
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

std::vector<Site> SitesOf(const Job& job) {
  std::vector<Site> sites;
  for (const NamedPoint& point : job.problem.points) sites.push_back(SiteOf(point, job.snap));
  return sites;
}

}  // namespace roadmap
