#include "engine/sampling/sampling.h"

#include <algorithm>
#include <iterator>
#include <string>
#include <utility>

#include "engine/descent/critical_points.h"
#include "engine/geometry/critical_count.h"
#include "engine/geometry/faces.h"
#include "engine/geometry/polar_samples.h"
#include "engine/geometry/real_locus.h"
#include "engine/geometry/redraw.h"
#include "engine/gluing/glued_text.h"
#include "engine/method/combinations.h"
#include "engine/points/proved_text.h"
#include "engine/solve/finite_sets.h"

namespace roadmap {
namespace {

constexpr std::size_t kMaxSamples = 1'000'000;

void RequireFewSamples(double count, double limit, const std::string& what) {
  if (count <= limit) return;
  throw Error(ErrorKind::kLimit, "TOO_MANY_SOLUTIONS",
              "sampling is predicted to need " +
                  std::to_string(static_cast<std::uint64_t>(std::min(count, 1e18))) +
                  (count > 1e18 ? " or more " : " ") + what + ", past the limit of " +
                  std::to_string(static_cast<std::uint64_t>(limit)) +
                  "; lower the degree or the number of variables");
}

Samples SampleSmooth(const Region& region, bool exact, const SolverSetting& setting) {
  return WithRedraws([&](int draw) {
    setting.context.Report("critical points");
    const RoutingFunction routing = DrawRoutingFunction(region, draw, setting.random);
    Samples samples;
    std::vector<PointPtr> points;
    if (exact) {
      Solutions all = SolveGeneric({routing.critical, region.variables()}, setting,
                                   "the critical points of a routing function");
      std::ranges::copy_if(all.real, std::back_inserter(points),
                           [&](const AlgebraicPointPtr& point) { return region.Admits(*point); });
      samples.sets.push_back(std::move(all.parametrization));
    } else {
      for (const CriticalPoint& critical : FindCriticalPoints(routing, setting)) {
        if (critical.index == 0) points.push_back(PointOf(routing, critical));
      }
    }
    samples.points = TextsInCells(region, points, {}, setting.context);
    return samples;
  });
}

Samples SampleByGluing(const Region& region, const SolverSetting& setting) {
  return {SampleTexts(GluedSet::Of(region, setting), setting), {}};
}

class StrataSampler {
 public:
  StrataSampler(const Region& region, bool exact, const SolverSetting& setting)
      : region_(region), exact_(exact), setting_(setting) {}

  std::vector<Parametrization> Sets() && {
    SampleFaces();
    return std::move(sets_);
  }

  Samples Run() && {
    SampleFaces();
    Samples samples{std::vector<Coordinates>(points_.size()), std::move(sets_)};
    std::vector<Placement> placements(points_.size());
    setting_.context.ParallelFor(points_.size(), [&](std::size_t i) {
      placements[i] = PlacementOf(region_, points_[i], setting_);
    });
    // The digits of singular points cost more to prove one by one than the components do to find.
    if (!exact_ && points_.size() > 1 && !std::ranges::all_of(placements, &Placement::is_regular))
      return SampleByGluing(region_, setting_);
    // Each component has a sample, so a lone sample has no other component beside it.
    const Others others = points_.size() > 1 ? Others::kMayExist : Others::kNone;
    setting_.context.ParallelFor(points_.size(), [&](std::size_t i) {
      samples.points[i] = TextOf(region_, placements[i], {}, others, setting_);
    });
    return samples;
  }

 private:
  void SampleFaces() {
    setting_.context.Report("strata");
    VisitFaces(region_, setting_, [&](const Indices& active, const System& zeros) {
      SampleFace(active, zeros);
      return false;
    });
  }

  void SampleFace(const Indices& active, const System& zeros) {
    const std::vector<Solutions> parts =
        PointsOnEachComponent(WithOthersNonzero(zeros, region_, active), setting_);
    for (const Solutions& part : parts) {
      const std::size_t before = points_.size();
      std::ranges::copy_if(
          part.real, std::back_inserter(points_),
          [&](const AlgebraicPointPtr& point) { return MeetsOthers(*point, region_, active); });
      if (exact_ && points_.size() > before)
        sets_.push_back(Projection(part.parametrization, region_.variables(), setting_));
    }
  }

  const Region& region_;
  bool exact_;
  const SolverSetting& setting_;
  std::vector<AlgebraicPointPtr> points_;
  std::vector<Parametrization> sets_;
};

/// Nothing if the region is not smooth, or no routing function is generic for it.
std::optional<Samples> SampleIfSmooth(const Region& region, bool exact,
                                      const SolverSetting& setting) {
  setting.context.Report("singular points");
  try {
    if (!FindDependence(region, setting)) return SampleSmooth(region, exact, setting);
  } catch (const Error& error) {
    if (error.reason() != "NOT_GENERIC") throw;
  }
  return std::nullopt;
}

Samples SampleBlock(const Block& block, bool exact, const SolverSetting& setting) {
  const Region region(block);
  if (HasSurplusEquations(region, setting)) {
    if (!exact) return SampleByGluing(region, setting);
  } else if (std::optional<Samples> samples = SampleIfSmooth(region, exact, setting)) {
    return std::move(*samples);
  }
  return StrataSampler(region, exact, setting).Run();
}

}  // namespace

Samples SampleFast(const std::vector<Condition>& conditions, const Axes& axes, bool exact,
                   const SolverSetting& setting) {
  const std::size_t variables = VariableCount(axes);
  if (exact)
    return SampleBlock({IndicesBelow(variables), conditions, AnglesOf(axes)}, true, setting);
  const std::vector<Block> blocks = IndependentBlocks(conditions, variables, AnglesOf(axes));
  Matrix<std::size_t> kept;
  for (const Block& block : blocks) kept.push_back(AxesWith(axes, block.variables));
  std::vector<std::vector<Coordinates>> parts(blocks.size());
  setting.context.ParallelFor(blocks.size(), [&](std::size_t b) {
    parts[b] = SampleBlock(blocks[b], false, setting).points;
  });
  std::vector<FactorPoints> factors;
  for (std::size_t b = 0; b < blocks.size(); ++b) factors.push_back({kept[b], parts[b]});
  RequireFewSamples(CountCombinations(factors), kMaxSamples, "points");
  return {Combinations(factors, axes.size()), {}};
}

std::vector<Parametrization> SampleSets(const Region& region, const SolverSetting& setting) {
  std::optional<Samples> samples;
  if (!HasSurplusEquations(region, setting)) samples = SampleIfSmooth(region, true, setting);
  return samples ? std::move(samples->sets) : StrataSampler(region, true, setting).Sets();
}

bool HasPoint(const std::vector<Condition>& conditions, const Axes& axes,
              const SolverSetting& setting) {
  return std::ranges::all_of(
      IndependentBlocks(conditions, VariableCount(axes), AnglesOf(axes)), [&](const Block& block) {
        const Region region(block);
        if (!HasSurplusEquations(region, setting)) {
          if (const auto samples = SampleIfSmooth(region, false, setting))
            return !samples->points.empty();
        }
        return VisitFaces(region, setting, [&](const Indices& active, const System& zeros) {
          return HasRealPoint(
              WithOthersNonzero(zeros, region, active), setting,
              [&](const AlgebraicPoint& x) { return MeetsOthers(x, region, active); });
        });
      });
}

Samples SampleSurely(const std::vector<Condition>& conditions, const Axes& axes, double epsilon,
                     const SolverSetting& setting) {
  const std::size_t variables = VariableCount(axes);
  Polynomials equations;
  for (const Condition& condition : conditions) {
    if (condition.relation != Relation::kEqual) {
      throw Error(ErrorKind::kUnsupported, "INEQUALITY",
                  "line " + std::to_string(condition.line) +
                      ": --epsilon takes equations alone, not an inequality; leave out --epsilon");
    }
    if (!condition.value.IsZero()) equations.push_back(condition.value);
  }
  RequireFewSamples(PredictedCriticalPoints(equations, variables),
                    static_cast<double>(setting.context.limits().solutions), "complex solutions");
  Samples samples{{}, PolarSamples(equations, variables, epsilon, setting)};
  std::vector<PointPtr> points;
  for (const Parametrization& set : samples.sets) {
    if (set.q.Degree() > 0)
      std::ranges::move(ParametrizedPoint::RealPointsOf(set, setting.context),
                        std::back_inserter(points));
  }
  samples.points = TextsInCells(Region({IndicesBelow(variables), conditions, AnglesOf(axes)}),
                                points, {}, setting.context);
  return samples;
}

}  // namespace roadmap
