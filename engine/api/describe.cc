#include <algorithm>
#include <functional>
#include <utility>

#include "engine/api/engine.h"
#include "engine/api/run.h"
#include "engine/arithmetic/decimal.h"
#include "engine/geometry/critical_count.h"
#include "engine/polynomials/jacobian.h"
#include "engine/problem/parser.h"
#include "engine/problem/printer.h"

namespace roadmap {
namespace {

/// Products of terms, times the words of a term: about a second's work, or some megabytes of text.
constexpr double kMostExpansionWork = 2e7;
constexpr double kMostExpandedTerms = 2e5;
/// For minors and the dimension, whose cost cannot be predicted.
constexpr double kPatienceSeconds = 2;

/// A scalar for `StraightLineProgram::Evaluate` that bounds the size of an expansion.
struct ExpansionSize {
  ExpansionSize() = default;
  explicit ExpansionSize(const Rational& constant) : bits(static_cast<double>(constant.Bits())) {}

  friend ExpansionSize operator+(ExpansionSize a, const ExpansionSize& b) {
    a.terms += b.terms;
    a.degree = std::max(a.degree, b.degree);
    a.bits = std::max(a.bits, b.bits) + 1;
    return a;
  }
  friend ExpansionSize operator-(const ExpansionSize& a, const ExpansionSize& b) { return a + b; }

  double terms = 1;
  double degree = 0;
  double bits = 0;
};

bool IsQuickToExpand(const Problem& problem) {
  ExpansionSize variable;
  variable.degree = 1;
  double work = 0;
  const auto multiply = [&](ExpansionSize a, const ExpansionSize& b) {
    a.degree += b.degree;
    a.bits += b.bits;
    work += a.terms * b.terms * (1 + a.bits / 64);
    double monomials = 1;
    for (std::size_t i = 1; i <= problem.variables.size(); ++i)
      monomials *= a.degree / static_cast<double>(i) + 1;
    a.terms = std::min(a.terms * b.terms, monomials);
    return a;
  };
  double words = 0;
  for (const ExpansionSize& size : problem.program.Evaluate(
           OutputsOf(problem), std::vector(problem.variables.size(), variable), multiply)) {
    words += size.terms * (1 + size.bits / 256);
  }
  // What was typed out is never too long to print.
  const auto typed = static_cast<double>(problem.program.size());
  return work <= kMostExpansionWork + typed && words <= kMostExpandedTerms + typed;
}

/// Those of the routing function, or with no inequality of the squared distance.
struct Degrees : CriticalDegrees {
  Degrees() : CriticalDegrees{.objective = 2} {}

  void Add(slong degree, Relation relation) {
    if (degree > 0) (relation == Relation::kEqual ? equations : inequalities).push_back(degree);
  }
};

/// From the degrees as written. A rank condition counts as many equations as its codimension.
Rational BoundAsWritten(const Problem& problem) {
  const auto degree = [&](std::size_t node) {
    return static_cast<slong>(problem.program.DegreeBound(node));
  };
  Degrees degrees;
  for (const Constraint& constraint : problem.constraints)
    degrees.Add(degree(constraint.difference), constraint.relation);
  for (const RankCondition& rank : problem.ranks) {
    slong highest = 0;
    for (const auto& row : rank.rows)
      highest = std::max(highest, degree(std::ranges::max(row, {}, degree)));
    for (std::size_t i =
             (rank.rows.size() - rank.bound + 1) * (rank.rows[0].size() - rank.bound + 1);
         i > 0; --i)
      degrees.Add(highest * static_cast<slong>(rank.bound), Relation::kEqual);
  }
  return CriticalPointBound(degrees, problem.variables.size());
}

/// The largest over the groups of variables that are solved apart.
Rational BoundByBlocks(std::vector<Condition> conditions, std::size_t variables) {
  // Splitting ≠ into its factors could take long.
  for (Condition& condition : conditions) {
    if (condition.relation == Relation::kNotEqual) condition.relation = Relation::kGreater;
  }
  Rational largest;
  for (const Block& block : IndependentBlocks(conditions, variables)) {
    Degrees degrees;
    for (const Condition& condition : block.conditions)
      degrees.Add(condition.value.Degree(), condition.relation);
    largest = std::max(largest, CriticalPointBound(degrees, block.variables.size()));
  }
  return largest;
}

/// Runs `work` on a task of its own. False if that would take long or is past a limit.
bool FinishesSoon(Options options, const std::function<void(Task&)>& work) {
  options.timeout_seconds =
      std::min(options.timeout_seconds.value_or(kPatienceSeconds), kPatienceSeconds);
  try {
    Task task(options);
    work(task);
    return true;
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::kTimeout && error.kind() != ErrorKind::kLimit) throw;
    return false;
  }
}

void FindDimension(const System& system, const Options& options, Description& answer) {
  const std::size_t count = system.equations.size();
  if (count == 0 || (count == 1 && system.equations[0].Degree() > 0)) {
    answer.dimension = static_cast<int>(system.unknowns - count);
    answer.certainty = Certainty::kProved;
    return;
  }
  FinishesSoon(options, [&](Task& task) { answer.dimension = DimensionOf(system, task.setting); });
}

/// @returns The bound on the solutions.
Rational DescribeExpanded(const Problem& problem, const Options& options, Task& task,
                          Description& answer) {
  System system{{}, problem.variables.size()};
  const Polynomials outputs =
      problem.program.Expand(OutputsOf(problem), system.unknowns, task.context);
  answer.text = ExpandedText(problem, outputs);
  std::vector<Condition> conditions = ConditionsOf(problem, outputs, task.context);
  const bool has_minors = FinishesSoon(options, [&](Task& brief) {
    for (const RankCondition& rank : problem.ranks) {
      for (Polynomial& minor :
           Minors(WideMatrix(rank, problem, brief.context), rank.bound, brief.context))
        conditions.push_back({std::move(minor), Relation::kEqual, rank.line});
    }
  });
  if (!has_minors) return BoundAsWritten(problem);
  for (const Condition& condition : conditions) {
    if (condition.relation == Relation::kEqual && !condition.value.IsZero())
      system.equations.push_back(condition.value);
  }
  if (answer.inequalities == 0 && !system.equations.empty())
    answer.msolve = MsolveText(system.equations, problem.variables);
  if (system.equations.empty()) answer.msolve_obstacle = "msolve needs an equation; add one";
  FindDimension(system, options, answer);
  return problem.ranks.empty() ? BoundByBlocks(std::move(conditions), system.unknowns)
                               : BoundAsWritten(problem);
}

Description DescribeFormula(const Problem& problem, Description answer) {
  const std::vector<Atom>& atoms = problem.formula.atoms;
  const std::size_t equations = std::ranges::count(atoms, Relation::kEqual, &Atom::relation);
  answer.equations = equations + problem.ranks.size();
  answer.inequalities = atoms.size() - equations;
  answer.text = UnexpandedText(problem);
  answer.msolve_obstacle =
      "msolve takes polynomial equations alone; give each root or quotient as a further variable, "
      "and remove the rest";
  return answer;
}

}  // namespace

Description DescribeProblem(std::string_view problem, const Options& options) {
  return Guarded([&] {
    Task task(options);
    const Problem parsed = ParseProblem(problem, options.limits);
    Description answer;
    for (const Axis& axis : parsed.axes) answer.variables.push_back(axis.name);
    answer.warnings = parsed.warnings;
    if (!parsed.is_plain) return DescribeFormula(parsed, std::move(answer));
    const std::size_t equations =
        std::ranges::count(parsed.constraints, Relation::kEqual, &Constraint::relation);
    answer.inequalities = parsed.constraints.size() - equations;
    answer.equations = equations - parsed.AngleCount() + parsed.ranks.size();
    const bool expands = IsQuickToExpand(parsed);
    if (!expands) answer.text = UnexpandedText(parsed);
    const Rational bound =
        expands ? DescribeExpanded(parsed, options, task, answer) : BoundAsWritten(parsed);
    answer.predicted_solutions = RoundToDecimal(bound, bound < 1'000'000 ? 6 : 3).text;
    if (answer.inequalities > 0) {
      answer.msolve_obstacle = "msolve takes equations alone; remove the inequalities";
    } else if (answer.msolve.empty() && answer.msolve_obstacle.empty()) {
      answer.msolve_obstacle =
          "msolve takes expanded polynomials, and these would be too large; give their parts as "
          "further variables";
    }
    return answer;
  });
}

}  // namespace roadmap
