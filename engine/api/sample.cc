#include <algorithm>
#include <utility>

#include "engine/api/engine.h"
#include "engine/api/run.h"
#include "engine/deciding/decider.h"
#include "engine/lowering/lowering.h"
#include "engine/sampling/sampling.h"
#include "engine/scene/choice.h"
#include "engine/scene/forecast.h"
#include "engine/scene/product.h"
#include "engine/scene/structure_turns.h"
#include "engine/solve/finite_sets.h"
#include "engine/structure/convexity.h"

namespace roadmap {
namespace {

/// With more, a set is cluttered, and counting its components is the faster way to its samples.
constexpr std::size_t kMostSampledAtoms = 48;
constexpr double kMostCountedSamples = 1e6;
/// The efforts of the searches that come before critical points, as shares of the load of those.
/// One point is worth more, since a search then has far less to do than algebra.
constexpr double kCoveringEffortForLoad = 2e-5;
constexpr double kMostCoveringEffort = 2;
constexpr double kFirstPointEffortForLoad = 2e-4;
constexpr double kMostFirstPointEffort = 30;
constexpr double kLeastSearchEffort = 0.05;
/// Where critical points are refused.
constexpr double kLastSearchEffort = 3;

Samples SampleConditions(const Piece& conditions, const Axes& axes, const Options& options,
                         const SolverSetting& setting) {
  return options.epsilon ? SampleSurely(conditions, axes, *options.epsilon, setting)
                         : SampleFast(conditions, axes, options.exact, setting);
}

/// Each component of a union holds a component of one of its pieces.
Samples SamplePieces(Job& job, Options options) {
  const Lowered lowered = Lower(job.problem.formula, job.problem.axes, job.context);
  if (options.epsilon)
    *options.epsilon /= static_cast<double>(std::max<std::size_t>(lowered.pieces.size(), 1));
  Samples all;
  for (const Piece& piece : lowered.pieces) {
    Samples own = SampleConditions(WithoutIdleBounds(piece, lowered.axes, job.setting),
                                   lowered.axes, options, job.setting);
    for (Coordinates& point : own.points) {
      point.resize(job.problem.axes.size());
      if (std::ranges::count(all.points, point) == 0) all.points.push_back(std::move(point));
    }
    for (Parametrization& set : own.sets) {
      if (!options.exact || set.q.Degree() <= 0) continue;
      all.sets.push_back(set.v.size() > job.system.unknowns
                             ? Projection(set, job.system.unknowns, job.setting)
                             : std::move(set));
    }
  }
  return all;
}

/// By critical points, or by the components.
Samples SampleByAlgebra(Job& job, const Options& options) {
  const bool needs_algebra = options.exact || options.epsilon || !job.problem.ranks.empty();
  const bool is_cluttered = job.problem.formula.atoms.size() > kMostSampledAtoms;
  try {
    if (needs_algebra || !is_cluttered) {
      job.Expand();
      return job.problem.is_plain
                 ? SampleConditions(job.conditions, job.problem.axes, options, job.setting)
                 : SamplePieces(job, options);
    }
  } catch (const Error& error) {
    if (needs_algebra || error.kind() != ErrorKind::kUnsupported) throw;
  }
  Product product(FactorsOf(job, SplitFor(job.problem, Method::kAuto)));
  return {product.Solve(Method::kAuto, {}, job.setting).samples, {}};
}

SampleAnswer AnswerOf(Samples samples, Job& job, const Options& options) {
  SampleAnswer answer;
  answer.samples = std::move(samples.points);
  for (std::size_t i = 0; options.exact && i < samples.sets.size(); ++i)
    answer.parametrizations.push_back(ExactText(samples.sets[i], job));
  return answer;
}

/// One for each component, if structure or cells count them in the turns that come before algebra.
std::optional<SampleAnswer> SampleByCounting(Job& job) {
  const SplitSet set = FactorsOf(job, Split::kByFormula);
  std::vector<std::unique_ptr<SolvedFactor>> solved;
  std::vector<FactorPoints> parts;
  SampleAnswer answer;
  answer.certainty = Certainty::kProved;
  for (const auto& factor : set.factors) {
    // Algebra is quick on a factor that is not worth a turn of structure.
    const SolveRequest request{.effort = DoesStructureGoFirst(*factor) ? std::optional(1.0)
                                                                       : std::nullopt};
    try {
      solved.push_back(SolveFactor(*factor, Method::kAuto, request, job.setting));
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::kUnsupported && error.kind() != ErrorKind::kLimit) throw;
      return std::nullopt;
    }
    if (!solved.back()) return std::nullopt;
    parts.push_back({factor->kept(), solved.back()->census().samples});
    if (!solved.back()->census().is_proved) answer.certainty = Certainty::kMonteCarlo;
  }
  if (CountCombinations(parts) > kMostCountedSamples) return std::nullopt;
  answer.samples = Combinations(parts, set.axes.size());
  return answer;
}

/// The searches of deciding/decider.h get a turn before algebra, and another if that refuses.
SampleAnswer SampleBySearchOrAlgebra(Job& job, const Options& options, bool is_first) {
  const Formula& formula = job.problem.formula;
  const bool needs_one = is_first || structure::IsConvex(formula);
  const auto search = [&](double effort) -> std::optional<SampleAnswer> {
    const auto goal = needs_one ? deciding::Goal::kOnePoint : deciding::Goal::kEveryComponent;
    auto points = deciding::FindPoints(formula, job.problem.axes, goal, effort, job.setting);
    if (!points) return std::nullopt;
    SampleAnswer answer = AnswerOf({std::move(*points), {}}, job, options);
    answer.certainty = Certainty::kProved;
    return answer;
  };
  const double load = ForecastFor(formula).Load();
  double effort = 0;
  if (needs_one) {
    effort =
        std::clamp(load * kFirstPointEffortForLoad, 4 * kLeastSearchEffort, kMostFirstPointEffort);
  } else if (load > kLightLoad) {
    effort = std::clamp(load * kCoveringEffortForLoad, kLeastSearchEffort, kMostCoveringEffort);
    // These are counted sooner, and then have one sample for each component.
    const bool is_cluttered = formula.atoms.size() > kMostSampledAtoms && formula.variables() <= 3;
    if (is_cluttered || job.system.unknowns == 1) effort = 0;
  }
  if (std::optional<SampleAnswer> answer = search(effort)) return std::move(*answer);
  if (load > kLightLoad || job.system.unknowns == 1) {
    if (std::optional<SampleAnswer> answer = SampleByCounting(job)) return std::move(*answer);
  }
  try {
    return AnswerOf(SampleByAlgebra(job, options), job, options);
  } catch (const Error& error) {
    const bool is_refused =
        error.kind() == ErrorKind::kUnsupported || error.kind() == ErrorKind::kLimit;
    if (!is_refused || effort >= kMostCoveringEffort) throw;
    if (std::optional<SampleAnswer> answer = search(kLastSearchEffort)) return std::move(*answer);
    throw;
  }
}

}  // namespace

SampleAnswer SamplePoints(std::string_view problem, const Options& options) {
  const bool is_probability = options.epsilon > 0.0 && options.epsilon < 1.0;
  if (options.epsilon && !is_probability) {
    throw Error(ErrorKind::kBadInput, "BAD_OPTION",
                "--epsilon must be a probability strictly between 0 and 1, such as 0.01");
  }
  const bool wants_algebra = options.exact || options.epsilon;
  if (wants_algebra && options.first == true) {
    throw Error(ErrorKind::kBadInput, "BAD_OPTION",
                "--exact and --epsilon describe a point in each component, and --first stops at "
                "one; leave out one of them");
  }
  return Run<LazyJob>(problem, options, [&](Job& job) {
    const bool is_first = options.first.value_or(job.problem.asks_for_one_point && !wants_algebra);
    SampleAnswer answer;
    if (!wants_algebra && job.problem.ranks.empty()) {
      answer = SampleBySearchOrAlgebra(job, options, is_first);
    } else if (!options.epsilon &&
               IsSoonSeenEmpty(job.problem.formula, job.problem.axes, job.setting)) {
      answer.certainty = Certainty::kProved;
    } else {
      answer = AnswerOf(SampleByAlgebra(job, options), job, options);
    }
    answer.is_first = is_first;
    if (is_first && answer.samples.size() > 1) answer.samples.resize(1);
    return answer;
  });
}

}  // namespace roadmap
