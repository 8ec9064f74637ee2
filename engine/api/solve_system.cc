#include <algorithm>
#include <utility>

#include "engine/api/engine.h"
#include "engine/api/run.h"
#include "engine/determinantal/isolated_points.h"
#include "engine/determinantal/recognition.h"
#include "engine/determinantal/symbolic_homotopy.h"
#include "engine/geometry/curve_parametrization.h"
#include "engine/lowering/formula_solver.h"
#include "engine/lowering/solution_filter.h"
#include "engine/points/point_text.h"
#include "engine/problem/parser.h"
#include "engine/solve/finite_sets.h"
#include "engine/solve/reconstruction.h"
#include "engine/solve/solver.h"

namespace roadmap {
namespace {

using determinantal::DeterminantalSystem;
using determinantal::Grading;
using determinantal::Wanted;

bool HasInequality(const Problem& problem) {
  return std::ranges::any_of(problem.constraints,
                             [](const Constraint& c) { return c.relation != Relation::kEqual; });
}

/// Those that meet the inequalities. Nothing if that takes points of the exact route.
std::optional<std::vector<Coordinates>> TextsInSet(const std::vector<AlgebraicPointPtr>& points,
                                                   Job& job) {
  const Formula& formula = job.problem.formula;
  Indices equations = IndicesBelow(formula.atoms.size());
  std::erase_if(equations,
                [&](std::size_t atom) { return formula.atoms[atom].relation != Relation::kEqual; });
  SolutionFilter filter(formula, job.problem.axes, {}, job.context);
  const ZeroTest is_zero = [&](const AlgebraicPoint& point,
                               std::size_t atom) -> std::optional<bool> {
    const auto* exact = dynamic_cast<const ParametrizedPoint*>(&point);
    if (exact == nullptr) return std::nullopt;
    return AllVanishAt(*exact, {job.conditions[job.problem.AngleCount() + atom].value},
                       job.setting);
  };
  return filter.Add(points, equations, {}, is_zero).empty() ? std::optional(filter.Texts())
                                                            : std::nullopt;
}

std::optional<std::vector<Coordinates>> SortedTexts(const std::vector<AlgebraicPointPtr>& points,
                                                    Job& job) {
  if (HasInequality(job.problem)) return TextsInSet(points, job);
  std::vector<Coordinates> texts(points.size());
  job.context.ParallelFor(points.size(), [&](std::size_t i) {
    std::vector<PointPtr> others(points.begin(), points.end());
    std::erase(others, points[i]);
    texts[i] = RoundPoint(*points[i], job.problem.axes, ApartFrom(std::move(others)));
  });
  SortPoints(texts);
  return texts;
}

Error NotFiniteError(int dimension) {
  return {ErrorKind::kUnsupported, "NOT_FINITE",
          "the system is not finite: its complex solutions have dimension " +
              std::to_string(dimension) +
              "; add equations, pass --points isolated, or ask for components"};
}

Wanted WantedPoints(const Options& options) {
  if (options.solutions == SolutionKind::kAll) return Wanted::kCandidates;
  return options.solutions == SolutionKind::kSimple ? Wanted::kSimple : Wanted::kIsolated;
}

Grading GradingOf(Solver solver) {
  return solver == Solver::kRowHomotopy ? Grading::kRows : Grading::kColumns;
}

SolveAnswer::DegreeBounds DegreeBoundsOf(const DeterminantalSystem& structure) {
  const auto bound = [&](Grading grading) {
    return BidegreeOf(ProfileOf(structure, grading)).paths.ToString();
  };
  return {bound(Grading::kColumns), bound(Grading::kRows)};
}

SolveAnswer AnswerFromExact(Parametrization set, Job& job, bool wants_exact) {
  SolveAnswer answer;
  answer.complex = set.q.Degree();
  if (wants_exact) answer.parametrization = ExactText(set, job);
  if (answer.complex > 0) {
    answer.real =
        SortedTexts(ParametrizedPoint::RealPointsOf(std::move(set), job.context), job).value();
  }
  return answer;
}

/// Parametrizes all solutions. `found` holds them if the numeric route succeeded.
Parametrization AllSolutions(Job& job, const std::optional<RealSolutions>& found) {
  const bool races = job.setting.route == Route::kCheapest;
  const CertifiedRoots* roots = found ? found->roots.get() : nullptr;
  std::optional<Solutions> exact =
      roots == nullptr
          ? Parametrize(job.system, job.setting, {})
          : Parametrize(job.system, job.setting, Reconstruction(*roots, races, job.context),
                        SeparatesRoots(*roots));
  if (!exact) throw NotFiniteError(DimensionOf(job.system, job.setting));
  Ensure(!found || std::cmp_equal(found->count, exact->parametrization.q.Degree()),
         "the two routes count alike");
  return std::move(exact->parametrization);
}

SolveAnswer SolveAnySystem(Job& job, const Options& options) {
  // If the numeric route succeeds, the system is finite and every solution is simple.
  const std::optional<RealSolutions> found = SolveNumerically(job.system, job.setting, nullptr);
  if (!found) {
    std::optional<Parametrization> sifted;
    if (options.solutions != SolutionKind::kAll) {
      sifted = SiftByGroebner(job.system, WantedPoints(options), job.setting);
    }
    return AnswerFromExact(sifted ? std::move(*sifted) : AllSolutions(job, found), job,
                           options.exact);
  }
  std::optional<std::vector<Coordinates>> real = SortedTexts(found->real, job);
  if (!real) return AnswerFromExact(AllSolutions(job, found), job, options.exact);
  SolveAnswer answer;
  answer.solver = Solver::kNumeric;
  if (options.exact) answer.parametrization = ExactText(AllSolutions(job, found), job);
  if (found->is_proved && !options.exact) answer.certainty = Certainty::kProved;
  answer.complex = found->count;
  answer.real = std::move(*real);
  return answer;
}

SolveAnswer SolveByLifting(Job& job, const Options& options) {
  if (options.solutions == SolutionKind::kSimple) {
    throw Error(ErrorKind::kUnsupported, "NOT_POLYNOMIAL",
                "--points simple takes polynomial constraints that must all hold; leave it out");
  }
  FormulaSolutions found = SolveFormula(job.problem, options.exact, job.setting);
  SolveAnswer answer;
  answer.real = std::move(found.real);
  answer.complex = found.complex.value_or(0);
  answer.is_real_only = !found.complex;
  answer.solver = found.is_numeric ? Solver::kNumeric : Solver::kGroebner;
  if (!found.exact) return answer;
  answer.parametrization = ExactText(*found.exact, job);
  for (std::size_t i = 0; i < job.problem.axes.size(); ++i) {
    const Axis& axis = job.problem.axes[i];
    for (std::size_t k = 0; k < 2 && axis.is_angle && found.scales[i] > 1; ++k) {
      std::string& name = answer.parametrization->coordinates[axis.variable + k];
      name.insert(name.size() - 1, "/" + std::to_string(found.scales[i]));
    }
  }
  return answer;
}

SolveAnswer SolveJob(Job& job, const Options& options) {
  job.context.Report("solving");
  if (!job.problem.is_plain) return SolveByLifting(job, options);
  SolveAnswer answer;
  try {
    answer = SolveAnySystem(job, options);
  } catch (const Error& error) {
    // The inequalities may leave finitely many.
    if (error.reason() != "NOT_FINITE" || !HasInequality(job.problem) || !job.problem.ranks.empty())
      throw;
    return SolveByLifting(job, options);
  }
  if (job.problem.ranks.empty()) return answer;
  if (const auto structure = determinantal::Recognize(job.problem, job.context).system) {
    answer.degree_bounds = DegreeBoundsOf(*structure);
  }
  return answer;
}

/// This comes before the job, which expands every minor: a refusal must not wait for that.
DeterminantalSystem StructureForHomotopy(std::string_view text, const Options& options) {
  const Task task(options);
  const Problem problem = ParseProblem(text, options.limits);
  determinantal::Recognition recognized =
      problem.is_plain
          ? determinantal::Recognize(problem, task.context)
          : determinantal::Recognition{
                std::nullopt, "its constraints are not all polynomial, or need not all hold"};
  if (!recognized.system) {
    throw Error(ErrorKind::kUnsupported, "NOT_DETERMINANTAL",
                std::string("--solver ") +
                    (options.solver == Solver::kRowHomotopy ? "row" : "column") +
                    "-homotopy does not apply to a system of this shape: " + recognized.obstacle +
                    "; --solver auto takes any shape");
  }
  RequireWithinLimits(*recognized.system, GradingOf(options.solver), options.limits);
  return std::move(*recognized.system);
}

SolveAnswer SolveJobByHomotopy(Job& job, const DeterminantalSystem& structure,
                               const Options& options) {
  job.context.Report("solving");
  // No path need end on a curve of solutions, so the homotopy cannot tell that there is none.
  if (options.solutions == SolutionKind::kAll) {
    const int dimension = DimensionOf(job.system, job.setting);
    if (dimension > 0) throw NotFiniteError(dimension);
  }
  SolveAnswer answer =
      AnswerFromExact(SolveByHomotopy(job.system, structure, GradingOf(options.solver),
                                      WantedPoints(options), job.setting),
                      job, options.exact);
  answer.solver = options.solver;
  answer.degree_bounds = DegreeBoundsOf(structure);
  return answer;
}

}  // namespace

SolveAnswer SolveSystem(std::string_view problem, const Options& options) {
  if (options.solver != Solver::kRowHomotopy && options.solver != Solver::kColumnHomotopy) {
    return Run(problem, options, [&](Job& job) { return SolveJob(job, options); });
  }
  const DeterminantalSystem structure =
      Guarded([&] { return StructureForHomotopy(problem, options); });
  return Run(problem, options,
             [&](Job& job) { return SolveJobByHomotopy(job, structure, options); });
}

}  // namespace roadmap
