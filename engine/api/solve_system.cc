#include <algorithm>
#include <utility>

#include "engine/api/engine.h"
#include "engine/api/run.h"
#include "engine/determinantal/isolated_points.h"
#include "engine/determinantal/recognition.h"
#include "engine/determinantal/symbolic_homotopy.h"
#include "engine/geometry/curve_parametrization.h"
#include "engine/points/point_text.h"
#include "engine/problem/parser.h"
#include "engine/solve/reconstruction.h"
#include "engine/solve/solver.h"

namespace roadmap {
namespace {

using determinantal::DeterminantalSystem;
using determinantal::Grading;
using determinantal::Wanted;

std::vector<Coordinates> SortedTexts(const std::vector<AlgebraicPointPtr>& points, Job& job) {
  std::vector<std::pair<std::vector<Rational>, Coordinates>> keyed(points.size());
  job.context.ParallelFor(points.size(), [&](std::size_t i) {
    std::vector<PointPtr> others(points.begin(), points.end());
    std::erase(others, points[i]);
    keyed[i].second = RoundPoint(*points[i], job.problem.axes, ApartFrom(std::move(others)));
    keyed[i].first = RationalsOf(keyed[i].second);
  });
  std::ranges::sort(keyed, [](const auto& a, const auto& b) {
    return std::ranges::lexicographical_compare(a.first, b.first, std::less());
  });
  std::vector<Coordinates> texts;
  for (auto& [key, text] : keyed) texts.push_back(std::move(text));
  return texts;
}

void RequireEquationsAlone(const Problem& problem) {
  if (!problem.is_plain)
    throw Error(ErrorKind::kUnsupported, "NOT_POLYNOMIAL",
                "solve takes polynomial equations alone");
  for (const Constraint& constraint : problem.constraints) {
    if (constraint.relation == Relation::kEqual) continue;
    throw Error(ErrorKind::kUnsupported, "INEQUALITY",
                "line " + std::to_string(constraint.line) +
                    ": solve takes equations alone; ask for components, whose samples are the "
                    "real solutions of a finite system");
  }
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
    answer.real = SortedTexts(ParametrizedPoint::RealPointsOf(std::move(set), job.context), job);
  }
  return answer;
}

/// Parametrizes all solutions. `found` holds them if the numeric route succeeded.
Parametrization AllSolutions(Job& job, const std::optional<RealSolutions>& found) {
  const bool races = job.setting.route == Route::kCheapest;
  std::optional<Solutions> exact = Parametrize(
      job.system, job.setting,
      found && found->roots ? Reconstruction(*found->roots, races, job.context) : Shortcut());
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
  SolveAnswer answer;
  answer.solver = Solver::kNumeric;
  if (options.exact) answer.parametrization = ExactText(AllSolutions(job, found), job);
  if (found->is_proved && !options.exact) answer.certainty = Certainty::kProved;
  answer.complex = found->count;
  answer.real = SortedTexts(found->real, job);
  return answer;
}

SolveAnswer SolveJob(Job& job, const Options& options) {
  RequireEquationsAlone(job.problem);
  job.context.Report("solving");
  SolveAnswer answer = SolveAnySystem(job, options);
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
  RequireEquationsAlone(problem);
  determinantal::Recognition recognized = determinantal::Recognize(problem, task.context);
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
