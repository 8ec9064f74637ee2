#include <map>
#include <mutex>
#include <utility>

#include "engine/api/engine.h"
#include "engine/api/run.h"
#include "engine/geometry/curve_parametrization.h"
#include "engine/geometry/faces.h"
#include "engine/gluing/glued_text.h"
#include "engine/gluing/network_graph.h"
#include "engine/recursion/curve_task.h"
#include "engine/recursion/outline.h"
#include "engine/recursion/region_roadmap.h"
#include "engine/runtime/shared_loop.h"
#include "engine/scene/structure_turns.h"
#include "engine/unions/union_roadmap.h"

namespace roadmap {
namespace {

Curve TextOfCurve(const System& system, std::size_t depth, const SolverSetting& setting) {
  const CurveParametrization exact = ParametrizeCurve(system, setting);
  return {ToText(exact.q),   Texts(exact.v, [](const Bivariate& v) { return ToText(v); }),
          FormText(exact.u), FormText(exact.t),
          exact.degree,      depth};
}

Curve ExactCurve(const AlgebraicSet& set, const RoadmapCurve& curve, std::size_t variables,
                 const SolverSetting& setting) {
  System system = set.Meet(curve.equations, curve.variables);
  // A number field's generator is projected away, which leaves the conjugate curves together. So
  // is the reciprocal of the walls.
  system.unknowns = variables;
  return TextOfCurve(system, curve.depth, setting);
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

CurvesAnswer CurvesByRecursion(const Region& region, const std::vector<Site>& sites, Job& job,
                               const Options& options) {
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
}

CurvesAnswer CurvesByGluing(const Region& region, const std::vector<Site>& sites, Job& job,
                            const Options& options) {
  const SolverSetting& setting = job.setting;
  PlaceAll(region, sites, setting);
  const GluedSet set = GluedSet::Of(region, setting);
  CurvesAnswer answer;
  answer.method = Method::kGluing;
  answer.samples = SampleTexts(set, setting);
  std::vector<const Placement*> placements;
  for (const Site& site : sites) {
    placements.push_back(site.placement.get());
    const PlacedPart part = PlaceOnGluedSet(set, site, setting).first;
    answer.points.push_back(
        {site.given.name, part.coordinates, DistanceText(part.moved), part.component});
  }
  const Network network = NetworkOf(set, placements, setting);
  DescribeGraph(set, network, answer, setting);
  const std::vector<StratumPtr>& curves = network.curves.strata.all().strata;
  for (const StratumPtr& curve : curves) {
    job.context.Report("curves", answer.curves.size(), curves.size());
    answer.curves.push_back(TextOfCurve({curve->equations, region.variables()},
                                        network.depths.at(curve.get()), setting));
    if (job.problem.AngleCount() > 0) answer.curves.back().coordinates = job.problem.variables;
    if (options.on_curve) options.on_curve(answer.curves.size() - 1, answer.curves.back());
  }
  return answer;
}

/// Whether gluing may take over where the recursion refuses a set.
bool MayGlue(const Options& options) {
  return options.method != Method::kRoadmap && options.shape.IsDefault();
}

bool IsOutsideRecursion(const Error& error) {
  return error.reason() == "NOT_A_COMPLETE_INTERSECTION" ||
         error.reason() == "INFINITE_SINGULAR_LOCUS" || error.reason() == "CLOSED_INEQUALITY";
}

/// One region with the points of all pieces, if there is one piece, or they are given by few
/// equations alone: each product of one equation from each must vanish.
std::optional<Region> AsOneRegion(const PieceSet& pieces) {
  constexpr std::size_t kMostProducts = 256;
  const std::vector<Piece>& all = pieces.lowered().pieces;
  if (pieces.axes().size() > pieces.declared().size()) return std::nullopt;
  if (all.size() == 1) return RegionOf(all.front(), pieces.axes());
  Piece products = {{Polynomial(1), Relation::kEqual, 0}};
  for (const Piece& piece : all) {
    if (products.size() * piece.size() > kMostProducts) return std::nullopt;
    Piece longer;
    for (const Condition& condition : piece) {
      if (condition.relation != Relation::kEqual) return std::nullopt;
      for (const Condition& product : products)
        longer.push_back({product.value * condition.value, Relation::kEqual, condition.line});
    }
    products = std::move(longer);
  }
  return RegionOf(std::move(products), pieces.axes());
}

/// Hidden variables are projected away, as the reciprocal of the walls is.
CurvesAnswer CurvesOfFormula(Job& job, const Options& options) {
  const PieceSet pieces = PieceSet::Of(job.problem.formula, job.problem.axes, job.setting);
  const std::vector<Site> sites = SitesOf(job);
  std::optional<UnionRoadmap> roadmaps;
  try {
    roadmaps.emplace(pieces, sites, options.shape, job.setting);
  } catch (const Error& error) {
    if (!IsOutsideRecursion(error) || !MayGlue(options)) throw;
    if (const std::optional<Region> region = AsOneRegion(pieces))
      return CurvesByGluing(*region, SitesOf(job), job, options);
    throw Error(error.kind(), error.reason(),
                "a part of this formula is singular or has a closed boundary, and curves are "
                "found for such a set only if it has no root or quotient, and no inequality under "
                "'or'; ask for components or a path");
  }
  CurvesAnswer answer = roadmaps->Describe();
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    for (Curve& curve : ParametrizeAll((*roadmaps)[piece], job.system.unknowns, job, options,
                                       answer.curves.size()))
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
    if (options.method != Method::kGluing &&
        !(MayGlue(options) && HasSurplusEquations(region, job.setting))) {
      try {
        return CurvesByRecursion(region, sites, job, options);
      } catch (const Error& error) {
        if (!IsOutsideRecursion(error) || !MayGlue(options)) throw;
      }
    }
    return CurvesByGluing(region, sites, job, options);
  });
}

}  // namespace roadmap
