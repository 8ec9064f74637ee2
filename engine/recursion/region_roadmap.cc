#include "engine/recursion/region_roadmap.h"

#include <algorithm>
#include <utility>

#include "engine/points/conic_radius.h"
#include "engine/recursion/path.h"
#include "engine/steps/bisection.h"

namespace roadmap {
namespace {

/// A point of the set's own, for one of an arc that serves only one thread.
PointPtr OwnPointAt(const Region& region, const PointPtr& point) {
  const StepPtr step = StepInPlace(region, point);
  if (!step) throw UnluckyDraw("no step starts beside a singular point");
  return step->to;
}

/// The points of a route between two singular points, or its ends.
struct Waypoints {
  std::vector<PointPtr> points;
  bool follows_a_crossing = false;
  bool precedes_a_crossing = false;

  Walkway Walk(const Region& region, const Context& context) && {
    if (points.empty()) return {};
    if (follows_a_crossing) points.front() = OwnPointAt(region, points.front());
    if (precedes_a_crossing) points.push_back(OwnPointAt(region, points.back()));
    const std::optional<Chain> chain = ChainAlong(region, points.front(), points, context);
    if (!chain) throw UnluckyDraw("no steps follow an arc of the roadmap");
    return {chain->begin(), chain->end()};
  }
};

/// How near a path comes to a singular point before it goes there in one move.
Rational GapFor(const std::vector<Traversal>& route, const std::optional<Rational>& step) {
  Rational length = 0;
  for (const Traversal& traversal : route)
    length = length + Float(traversal.arc->length).ToRational();
  const Rational usual = length > 0 ? SimplestBetween(length / 440, length / 360) : 1;
  return std::min(step.value_or(usual), Rational(1));
}

}  // namespace

RegionRoadmap::RegionRoadmap(const Region& region, std::span<const Site> sites,
                             RecursionShape shape, const SolverSetting& setting, Detail detail)
    : setting_(setting),
      set_(LiftedSet(region, shape, setting)),
      kept_(KeptEquations(region, set_)),
      has_dropped_equations_(kept_.size() < region.equations().size()),
      reduced_(Reduced(region, kept_)),
      built_(Build(region, sites, shape, detail)) {
  for (const PointPtr& sample : roadmap().samples())
    labels_.push_back(region.Admits(*sample) ? std::optional(components_++) : std::nullopt);
}

RoadmapThrough RegionRoadmap::Build(const Region& region, std::span<const Site> sites,
                                    RecursionShape shape, Detail detail) {
  PlaceAll(region, sites, setting_);
  for (const Site& site : sites) {
    const auto [entry, is_new] = sites_.emplace(
        site.placement, has_dropped_equations_ ? MovedTo(reduced_, site, setting_.context) : site);
    if (!is_new) continue;
    controls_.push_back(entry->second.placement.get());
    for (const Placement& rival : entry->second.placement->rivals) controls_.push_back(&rival);
  }
  return ComputeRoadmap(set_, ControlsAt(controls_, reduced_, set_, setting_), setting_, shape,
                        detail);
}

bool RegionRoadmap::IsSingular(const PointPtr& vertex) const {
  return std::ranges::count(set_.singular_points(), vertex,
                            [](const auto& p) { return PointPtr(p); }) > 0;
}

std::vector<PointPtr> RegionRoadmap::Samples() const {
  std::vector<PointPtr> samples = roadmap().samples();
  std::erase_if(samples, [&](const PointPtr& sample) { return !ComponentOf(sample); });
  return samples;
}

Census RegionRoadmap::TakeCensus() const {
  const std::vector<PointPtr> samples = Samples();
  Census census = {Texts(samples), {}, built_.tree};
  for (const PointPtr& sample : samples)
    census.facts.push_back({IsSingular(sample) ? 0 : set_.dimension()});
  return census;
}

Coordinates RegionRoadmap::Text(const PointPtr& vertex, const Rounding& rounding) const {
  if (!IsSingular(vertex)) return TextInCell(reduced_, *vertex, rounding);
  const Placement placement{vertex};
  if (set_.dimension() > 0) return TextOf(reduced_, placement, rounding, others(), setting_);
  std::vector<PointPtr> rest = roadmap().vertices();
  std::erase(rest, vertex);
  const RoundingTest is_apart = ApartFrom(std::move(rest));
  const Float clear = ClearOfOtherWalls(reduced_, placement);
  const RoundingTest is_alone = [&](const Box& rounded, const Float& error, slong bits) {
    return Shifted(error, 2) < clear && is_apart(rounded, error, bits);
  };
  return RoundPoint(*vertex, reduced_.axes(), is_alone, rounding);
}

std::vector<Coordinates> RegionRoadmap::Texts(const std::vector<PointPtr>& vertices) const {
  std::vector<Coordinates> texts(vertices.size());
  setting_.context.ParallelFor(texts.size(), [&](std::size_t i) { texts[i] = Text(vertices[i]); });
  return texts;
}

const Site& RegionRoadmap::OnReduced(const Site& site) const {
  const auto found = sites_.find(site.placement);
  if (found == sites_.end()) throw UnluckyDraw("a roadmap does not pass through a named point");
  return found->second;
}

const PointPtr& RegionRoadmap::VertexAt(const Placement& placement) const {
  return built_.control_vertices[std::ranges::find(controls_, &placement) - controls_.begin()];
}

std::size_t RegionRoadmap::ComponentOf(const Site& site) const {
  return CommonLabel(site, *OnReduced(site).placement, [&](const Placement& placement) {
    return ComponentOf(VertexAt(placement)).value();
  });
}

PlacedPart RegionRoadmap::Label(const Site& site) const {
  const std::size_t component = ComponentOf(site);
  PlacedPart part = PartOf(reduced_, site, *OnReduced(site).placement, others(), setting_);
  part.component = component;
  return part;
}

FactorPath RegionRoadmap::Join(const PathQuestion& question) const {
  const bool are_joined = ComponentOf(question.ends[0]) == ComponentOf(question.ends[1]);
  const std::vector<Site> sites = {OnReduced(question.ends[0]), OnReduced(question.ends[1])};
  const PathEnds ends(reduced_, {sites, question.step}, others(), setting_);
  const auto with_tree = [&](FactorPath path) {
    path.tree = built_.tree;
    path.is_proved = path.is_proved && !has_dropped_equations_;
    return path;
  };
  if (!are_joined) return with_tree(ends.NotConnected(false));

  const PointPtr& first = VertexAt(ends.placement(0));
  const std::vector<Traversal> route = ShortestRoute(roadmap(), first, VertexAt(ends.placement(1)));
  const Rational gap = GapFor(route, question.step);
  std::vector<std::vector<PointPtr>> pieces(route.size());
  setting_.context.ParallelFor(route.size(), [&](std::size_t i) {
    pieces[i] = SampleArc(set_, *route[i].curve, *route[i].arc, std::nullopt, gap, setting_);
    if (route[i].is_backward) std::ranges::reverse(pieces[i]);
  });

  std::vector<Waypoints> parts(1);
  std::vector<PointPtr> crossed;
  const auto visit = [&](const PointPtr& point) {
    if (!IsSingular(point)) return parts.back().points.push_back(point);
    parts.back().precedes_a_crossing = true;
    parts.push_back({{}, true});
    crossed.push_back(point);
  };
  // A vertex may only stand in for a regular end, a rounding error away.
  visit(IsSingular(first) ? first : ends.placement(0).point);
  for (const std::vector<PointPtr>& piece : pieces)
    std::for_each(piece.begin() + 1, piece.end(), visit);
  if (!IsSingular(VertexAt(ends.placement(1)))) visit(ends.placement(1).point);

  std::vector<Stretch> stretches(2 * parts.size() - 1);
  setting_.context.ParallelFor(parts.size(), [&](std::size_t i) {
    stretches[2 * i].way = std::move(parts[i]).Walk(reduced_, setting_.context);
  });
  for (std::size_t i = 0; i < crossed.size(); ++i) {
    const auto text = [this, point = crossed[i]](const Rounding& rounding) {
      return Text(point, rounding);
    };
    stretches[2 * i + 1].crossing = {crossed[i], text, gap};
  }
  return with_tree(ends.Along(std::move(stretches)));
}

}  // namespace roadmap
