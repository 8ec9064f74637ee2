#include "engine/unions/union_roadmap.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "engine/geometry/faces.h"
#include "engine/runtime/partition.h"

namespace roadmap {
namespace {

/// The recursion takes no closed inequality. Where their boundaries are independent, the piece has
/// the components of its open part, whose roadmap serves unless a site is on a boundary.
Piece OpenPartThrough(const Region& region, const std::vector<Site>& sites,
                      const SolverSetting& setting) {
  Piece piece = region.conditions();
  const auto is_on_boundary = [](const Site& site) {
    return !site.placement->active.empty() || !site.placement->rivals.empty();
  };
  if (std::ranges::count(piece, Relation::kGreaterOrEqual, &Condition::relation) == 0 ||
      std::ranges::any_of(sites, is_on_boundary) || FindDependence(region, setting)) {
    return piece;
  }
  for (Condition& condition : piece) {
    if (condition.relation == Relation::kGreaterOrEqual) condition.relation = Relation::kGreater;
  }
  return piece;
}

}  // namespace

UnionRoadmap::UnionRoadmap(const PieceSet& pieces, std::span<const Site> sites,
                           RecursionShape shape, const SolverSetting& setting)
    : pieces_(pieces), sites_(sites), setting_(setting), offsets_(1) {
  const auto region = [&](std::size_t piece) -> const Region& {
    return pieces[piece].region(setting.context);
  };
  Matrix<Site> through(pieces.size());
  for (const Site& site : sites) {
    for (Landing& landing : landings_.emplace_back(pieces.Locate(site, setting))) {
      landing.site.placement = landing.placement;
      PlaceIn(region(landing.piece), landing.site, setting);
      through[landing.piece].push_back(landing.site);
    }
  }
  const auto note = [&](const Contact& contact) {
    Common& common = common_.emplace_back(Common{contact, {}});
    for (std::size_t side = 0; side < 2; ++side) {
      Site& site = common.sites[side] = SiteOf("contact", contact.texts[side], pieces.axes());
      site.placement = std::make_shared<const Placement>(
          PlacementOf(region(contact.pieces[side]), contact.point, setting));
      through[contact.pieces[side]].push_back(site);
    }
    return true;
  };
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j)
      ContactSearch{pieces, {j, i}, {Others::kMayExist, Others::kMayExist}, setting}
          .VisitCommonPoints(true, note);
  }
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    regions_.push_back(RegionOf(OpenPartThrough(region(i), through[i], setting), pieces.axes()));
    roadmaps_.push_back(
        std::make_unique<RegionRoadmap>(regions_.back(), through[i], shape, setting));
    offsets_.push_back(offsets_.back() + roadmaps_.back()->components());
  }
  Classify();
}

std::size_t UnionRoadmap::NodeOf(std::size_t piece, const Site& site) const {
  return offsets_[piece] + roadmaps_[piece]->ComponentOf(site);
}

void UnionRoadmap::Classify() {
  Partition nodes(offsets_.back());
  for (const auto& [contact, sites] : common_)
    nodes.Join(NodeOf(contact.pieces[0], sites[0]), NodeOf(contact.pieces[1], sites[1]));
  classes_ = nodes.Labels();
  if (std::ranges::count(classes_, 1) == 0) return;
  const auto refuse = [](const Contact& /*contact*/) -> bool {
    throw Error(ErrorKind::kUnsupported, "EDGE_CONTACT",
                "one part of the union touches the edge of another, which no roadmap reaches; ask "
                "for components or a path");
  };
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    for (std::size_t j = 0; j < pieces_.size(); ++j) {
      if (i != j)
        ContactSearch{pieces_, {i, j}, {Others::kNone, Others::kNone}, setting_}.VisitEdgePoints(
            refuse);
    }
  }
}

void UnionRoadmap::DescribeGraph(CurvesAnswer& answer) const {
  // The vertices of all pieces in one list.
  std::vector<CurvesAnswer::Vertex> vertices;
  std::vector<CurvesAnswer::Edge> edges;
  std::map<PointPtr, std::size_t> numbers;
  for (std::size_t piece = 0, curves = 0; piece < pieces_.size(); ++piece) {
    const RegionRoadmap& own = *roadmaps_[piece];
    std::vector<PointPtr> kept = own.roadmap().vertices();
    std::erase_if(kept, [&](const PointPtr& vertex) { return !own.ComponentOf(vertex); });
    std::vector<Coordinates> texts = own.Texts(kept);
    for (std::size_t i = 0; i < kept.size(); ++i) {
      numbers[kept[i]] = vertices.size();
      vertices.push_back({pieces_.Projected(std::move(texts[i])),
                          classes_[offsets_[piece] + *own.ComponentOf(kept[i])]});
    }
    for (const RoadmapCurve& curve : own.roadmap().curves()) {
      for (const Arc& arc : curve.arcs) {
        if (own.ComponentOf(arc.from))
          edges.push_back({numbers.at(arc.from), numbers.at(arc.to), curves});
      }
      ++curves;
    }
  }
  Partition same(vertices.size());
  for (const auto& [contact, sites] : common_) {
    same.Join(numbers.at(roadmaps_[contact.pieces[0]]->VertexOf(sites[0])),
              numbers.at(roadmaps_[contact.pieces[1]]->VertexOf(sites[1])));
  }
  const Indices merged = same.Labels();
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    if (merged[i] == answer.vertices.size()) answer.vertices.push_back(std::move(vertices[i]));
  }
  for (const CurvesAnswer::Edge& edge : edges)
    answer.edges.push_back({merged[edge.from], merged[edge.to], edge.curve});
}

CurvesAnswer UnionRoadmap::Describe() const {
  CurvesAnswer answer;
  for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
    Census census = roadmaps_[piece]->TakeCensus();
    std::ranges::move(census.tree, std::back_inserter(answer.tree));
    for (std::size_t i = 0; i < census.samples.size(); ++i) {
      if (classes_[offsets_[piece] + i] == answer.samples.size())
        answer.samples.push_back(pieces_.Projected(std::move(census.samples[i])));
    }
  }
  for (std::size_t i = 0; i < sites_.size(); ++i) {
    const Landing& first = landings_[i].front();
    const std::size_t component = classes_[NodeOf(first.piece, first.site)];
    for (const Landing& rival : landings_[i]) {
      if (classes_[NodeOf(rival.piece, rival.site)] != component) throw TooCloseToTell(sites_[i]);
    }
    const PlacedPart part = pieces_.Projected(roadmaps_[first.piece]->Label(first.site), first);
    answer.points.push_back(
        {sites_[i].given.name, part.coordinates, DistanceText(part.moved), component});
  }
  DescribeGraph(answer);
  return answer;
}

}  // namespace roadmap
