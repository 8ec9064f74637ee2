#include <map>
#include <mutex>
#include <utility>

#include "engine/api/engine.h"
#include "engine/api/run.h"
#include "engine/geometry/curve_parametrization.h"
#include "engine/recursion/curve_task.h"
#include "engine/recursion/outline.h"
#include "engine/recursion/region_roadmap.h"
#include "engine/runtime/shared_loop.h"
#include "engine/scene/structure_turns.h"
#include "engine/unions/union_roadmap.h"

namespace roadmap {
namespace {

Curve ExactCurve(const AlgebraicSet& set, const RoadmapCurve& curve, std::size_t variables,
                 const SolverSetting& setting) {
  System system = set.Meet(curve.equations, curve.variables);
  // A number field's generator is projected away, which leaves the conjugate curves together. So
  // is the reciprocal of the walls.
  system.unknowns = variables;
  const CurveParametrization exact = ParametrizeCurve(system, setting);
  return {ToText(exact.q),   Texts(exact.v, [](const Bivariate& v) { return ToText(v); }),
          FormText(exact.u), FormText(exact.t),
          exact.degree,      curve.depth};
}

/// Its curves count from `first`.
std::vector<Curve> ParametrizeAll(const RegionRoadmap& scene, std::size_t variables, Job& job,
                                  const Options& options, std::size_t first = 0) {
  const std::vector<RoadmapCurve>& curves = scene.roadmap().curves();
  std::vector<Curve> exact(curves.size());
  job.context.Report("curves", 0, curves.size());
  std::mutex mutex;
  std::size_t done = 0;
  const auto deliver = [&](std::size_t i, Curve curve) {
    exact[i] = std::move(curve);
    if (job.problem.AngleCount() > 0) exact[i].coordinates = job.problem.variables;
    const std::lock_guard lock(mutex);
    if (options.on_curve) options.on_curve(first + i, exact[i]);
    job.context.Report("curves", ++done, curves.size());
  };
  const auto state = [&](TaskWriter& out) {
    for (const RoadmapCurve& curve : curves) StatePolynomials(curve.equations, out);
  };
  RunShared(job.context, {curves.size(), state,
                          [&](std::size_t i) {
                            deliver(i, ExactCurve(scene.set(), curves[i], variables, job.setting));
                          },
                          [&](std::size_t i, TaskWriter& out) { WriteCurveResult(exact[i], out); },
                          [&](std::size_t i, TaskReader& in) { deliver(i, ReadCurveResult(in)); }});
  return exact;
}

void DescribeGraph(const RegionRoadmap& scene, CurvesAnswer& answer) {
  const Roadmap& roadmap = scene.roadmap();
  std::vector<PointPtr> kept = roadmap.vertices();
  std::erase_if(kept, [&](const PointPtr& vertex) { return !scene.ComponentOf(vertex); });
  std::vector<Coordinates> texts = scene.Texts(kept);
  std::map<PointPtr, std::size_t> numbers;
  for (std::size_t i = 0; i < kept.size(); ++i) {
    numbers[kept[i]] = i;
    answer.vertices.push_back({std::move(texts[i]), *scene.ComponentOf(kept[i])});
  }
  for (std::size_t curve = 0; curve < roadmap.curves().size(); ++curve) {
    for (const Arc& arc : roadmap.curves()[curve].arcs) {
      if (numbers.contains(arc.from))
        answer.edges.push_back({numbers[arc.from], numbers.at(arc.to), curve});
    }
  }
}

/// Hidden variables are projected away, as the reciprocal of the walls is.
CurvesAnswer CurvesOfFormula(Job& job, const Options& options) {
  const PieceSet pieces = PieceSet::Of(job.problem.formula, job.problem.axes, job.setting);
  const std::vector<Site> sites = SitesOf(job);
  const UnionRoadmap roadmaps(pieces, sites, options.shape, job.setting);
  CurvesAnswer answer = roadmaps.Describe();
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    for (Curve& curve :
         ParametrizeAll(roadmaps[piece], job.system.unknowns, job, options, answer.curves.size()))
      answer.curves.push_back(std::move(curve));
  }
  return answer;
}

}  // namespace

CurvesAnswer ComputeCurves(std::string_view problem, const Options& options) {
  return Run<LazyJob>(problem, options, [&](Job& job) {
    if (job.problem.points.empty() &&
        IsSoonSeenEmpty(job.problem.formula, job.problem.axes, job.setting)) {
      CurvesAnswer none;
      none.certainty = Certainty::kProved;
      return none;
    }
    job.Expand();
    if (!job.problem.is_plain) return CurvesOfFormula(job, options);
    const Region region(
        {IndicesBelow(job.system.unknowns), job.conditions, AnglesOf(job.problem.axes)});
    const std::vector<Site> sites = SitesOf(job);
    const RegionRoadmap scene(region, sites, options.shape, job.setting);
    CurvesAnswer answer;
    Census census = scene.TakeCensus();
    answer.samples = std::move(census.samples);
    answer.tree = std::move(census.tree);
    for (const Site& site : sites) {
      const PlacedPart part = scene.Label(site);
      answer.points.push_back(
          {site.given.name, part.coordinates, DistanceText(part.moved), part.component});
    }
    DescribeGraph(scene, answer);
    // The graph has passed every genericity check by now, so no curve is ever withdrawn.
    answer.curves = ParametrizeAll(scene, region.variables(), job, options);
    return answer;
  });
}

}  // namespace roadmap
