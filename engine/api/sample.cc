#include <algorithm>
#include <utility>

#include "engine/api/engine.h"
#include "engine/api/run.h"
#include "engine/lowering/lowering.h"
#include "engine/sampling/sampling.h"
#include "engine/scene/product.h"
#include "engine/solve/finite_sets.h"

namespace roadmap {
namespace {

/// With more, a set is cluttered, and counting its components is the faster way to its samples.
constexpr std::size_t kMostSampledAtoms = 48;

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

Samples SampleFormula(Job& job, const Options& options) {
  const bool needs_algebra = options.exact || options.epsilon;
  try {
    if (needs_algebra || job.problem.formula.atoms.size() <= kMostSampledAtoms)
      return SamplePieces(job, options);
  } catch (const Error& error) {
    if (needs_algebra || error.kind() != ErrorKind::kUnsupported) throw;
  }
  Product product(FactorsOf(job, SplitFor(job.problem, Method::kAuto)));
  return {product.Solve(Method::kAuto, {}, job.setting).samples, {}};
}

}  // namespace

SampleAnswer SamplePoints(std::string_view problem, const Options& options) {
  const bool is_probability = options.epsilon > 0.0 && options.epsilon < 1.0;
  if (options.epsilon && !is_probability) {
    throw Error(ErrorKind::kBadInput, "BAD_OPTION",
                "--epsilon must be a probability strictly between 0 and 1, such as 0.01");
  }
  return Run(problem, options, [&](Job& job) {
    Samples samples = job.problem.is_plain
                          ? SampleConditions(job.conditions, job.problem.axes, options, job.setting)
                          : SampleFormula(job, options);
    SampleAnswer answer;
    answer.samples = std::move(samples.points);
    answer.is_first = options.first.value_or(false);
    if (answer.is_first && answer.samples.size() > 1) answer.samples.resize(1);
    for (std::size_t i = 0; options.exact && i < samples.sets.size(); ++i) {
      answer.parametrizations.push_back(ExactText(samples.sets[i], job));
    }
    return answer;
  });
}

}  // namespace roadmap
