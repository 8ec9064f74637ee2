#include "engine/descent/descent_method.h"

#include <algorithm>
#include <string>
#include <utility>

#include "engine/descent/graph_check.h"
#include "engine/descent/graph_drawing.h"
#include "engine/descent/graph_words.h"
#include "engine/descent/route.h"
#include "engine/geometry/faces.h"
#include "engine/geometry/redraw.h"
#include "engine/method/region_paths.h"
#include "engine/runtime/text.h"

namespace roadmap {
namespace {

Error DependentBoundary(Indices lines) {
  std::ranges::sort(lines);
  lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
  return {ErrorKind::kUnsupported, "DEPENDENT_BOUNDARY",
          "descent takes closed inequalities only where the active constraints have independent "
          "gradients, and that fails " +
              (lines.empty() ? "at a singular point of the equations"
                             : "on the boundary of line" +
                                   std::string(lines.size() > 1 ? "s " : " ") + NumberList(lines)) +
              "; leave out --method"};
}

PointPtr RequireInterior(PointPtr point) {
  if (point) return point;
  throw Error(ErrorKind::kLimit, "PRECISION",
              "a named point is too near a wall or a singular point to be resolved; move it");
}

/// The components are manifolds with corners, whose insides have the Euler characteristics. Without
/// walls a component is closed in space, and so is bounded just if it is compact.
std::vector<ComponentFacts> FactsOfGraph(const MorseGraph& graph) {
  const Region& region = graph.routing().region;
  const std::size_t dimension = region.variables() - region.equations().size();
  std::vector<bool> has_maximum(graph.samples().size());
  for (std::size_t i = 0; region.walls().empty() && i < graph.critical().size(); ++i) {
    if (graph.critical()[i].index == dimension) has_maximum[graph.ComponentOfPoint(i)] = true;
  }
  std::vector<ComponentFacts> facts;
  for (const std::int64_t euler : graph.euler_characteristics()) {
    // A compact manifold has a maximum, and an even characteristic if its normal bundle is trivial.
    const bool may_be_compact =
        has_maximum[facts.size()] && (dimension % 2 == 1 ? euler == 0 : euler % 2 == 0);
    const bool is_sphere =
        dimension == 0 || (dimension == 1 && euler == 0) || (dimension == 2 && euler == 2);
    facts.push_back({dimension});
    if (is_sphere || (region.walls().empty() && !may_be_compact))
      facts.back().is_bounded = is_sphere;
  }
  return facts;
}

class SolvedByDescent final : public SolvedFactor {
 public:
  SolvedByDescent(Landscape landscape, Context& context) : landscape_(std::move(landscape)) {
    std::vector<PointPtr> minima;
    for (const std::size_t i : graph().samples()) minima.push_back(graph().points()[i]);
    census_ = {TextsInCells(region(), minima, {}, context), graph().euler_characteristics()};
    census_.facts = FactsOfGraph(graph());
  }

  Method method() const override { return Method::kDescent; }
  const Census& census() const override { return census_; }

  PlacedPart Label(const Site& site, const SolverSetting& setting) const override {
    const Placement& placement = PlaceIn(region(), site, setting);
    PlacedPart part = PartOf(region(), site, placement, Others::kMayExist, setting);
    part.component = CommonLabel(site, placement, [&](const Placement& one) {
      return graph().ComponentOf(RequireInterior(Interior(region(), one, kInwardReach)),
                                 setting.context);
    });
    return part;
  }

  FactorPath Join(const PathQuestion& question, const SolverSetting& setting) const override {
    const PathEnds ends(region(), question, Others::kMayExist, setting);
    const bool has_rivals = !ends.placement(0).rivals.empty() || !ends.placement(1).rivals.empty();
    for (std::size_t i = 0; has_rivals && i < 2; ++i) Label(question.ends[i], setting);
    if (has_rivals || !question.was_tried) {
      if (std::optional<FactorPath> path = ends.AtOnce()) return std::move(*path);
    }
    const Descent first = graph().DescentFrom(RequireInterior(ends.inside(0)), setting.context);
    const Descent second = graph().DescentFrom(RequireInterior(ends.inside(1)), setting.context);
    if (graph().ComponentOfPoint(first.minimum) != graph().ComponentOfPoint(second.minimum))
      return ends.NotConnected(false);
    return ends.Along({{WalkwayThrough(graph(), first, second)}});
  }

  Drawing Draw(std::span<const Site> sites, const SolverSetting& setting) const override {
    std::vector<PointPtr> named;
    for (const Site& site : sites)
      named.push_back(
          RequireInterior(Interior(region(), PlaceIn(region(), site, setting), kInwardReach)));
    return DrawGraph(graph(), named, setting);
  }

  void Save(WordWriter& out, const SolverSetting& /*setting*/) const override {
    WriteGraph(out.Line("graph"), graph());
  }

  void Verify(Verification& report, const SolverSetting& setting) const override {
    report.critical_points += graph().points().size();
    report.edges += graph().edges().size();
    report.steps += Recheck(graph(), setting.context);
    report.not_rechecked.insert(
        report.not_rechecked.end(),
        {"that no critical point is missing, which rests on the count of complex solutions, as a "
         "rule from random primes",
         "that the set has no singular point, and that closed inequalities meet it with "
         "independent gradients, which rest on random primes too"});
  }

 private:
  const MorseGraph& graph() const { return *landscape_.graph; }
  const Region& region() const { return landscape_.routing->region; }

  Landscape landscape_;
  Census census_;
};

class ByDescent final : public FactorMethod {
 public:
  PlacedPart Place(const Factor& factor, const Site& site,
                   const SolverSetting& setting) const override {
    return PlaceOnRegion(factor, site, setting);
  }

  std::optional<FactorPath> JoinAtOnce(const Factor& factor, const PathQuestion& question,
                                       std::optional<double> /*effort*/,
                                       const SolverSetting& setting) const override {
    const Region& region = factor.region(setting.context);
    const bool is_one_point =
        question.ends[0].given.coordinates == question.ends[1].given.coordinates;
    for (const Site& site : question.ends) {
      const Placement& placement = PlaceIn(region, site, setting);
      // Only the components can tell whether an end's rivals matter.
      if (!placement.rivals.empty() || (!placement.is_regular && !is_one_point))
        return std::nullopt;
    }
    return PathEnds(region, question, Others::kMayExist, setting).AtOnce();
  }

  std::optional<Error> Obstacle(const Factor& factor, const SolverSetting& setting) const override {
    const Region& region = factor.region(setting.context);
    setting.context.Report("singular points");
    const std::optional<Indices> lines = FindDependence(region, setting);
    if (!lines) return std::nullopt;
    if (std::ranges::count(region.conditions(), Relation::kGreaterOrEqual, &Condition::relation) >
        0)
      return DependentBoundary(*lines);
    return Error(ErrorKind::kUnsupported, "SINGULAR_POINTS",
                 "descent needs a smooth set, and this one has a real singular point, where the "
                 "gradients of its equations are dependent; leave out --method");
  }

  std::unique_ptr<SolvedFactor> Solve(const Factor& factor, const SolveRequest& request,
                                      const SolverSetting& setting) const override {
    // A bad point is refused before the long work.
    PlaceAll(factor.region(setting.context), request.sites, setting);
    return WithRedraws([&](int draw) {
      setting.context.Report("critical points");
      Landscape landscape;
      landscape.routing = std::make_unique<RoutingFunction>(
          DrawRoutingFunction(factor.region(setting.context), draw, setting.random));
      landscape.graph = std::make_unique<MorseGraph>(*landscape.routing, setting);
      return std::make_unique<SolvedByDescent>(std::move(landscape), setting.context);
    });
  }

  std::unique_ptr<SolvedFactor> Load(const Factor& factor, WordReader& in,
                                     Context& context) const override {
    if (!in.Accept("graph")) return nullptr;
    return std::make_unique<SolvedByDescent>(ReadGraph(in, factor.region(context), context),
                                             context);
  }
};

}  // namespace

const FactorMethod& DescentMethod() {
  static const ByDescent method;
  return method;
}

}  // namespace roadmap
