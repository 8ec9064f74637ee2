#include "engine/gluing/glued_path.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/descent/route.h"
#include "engine/gluing/glued_text.h"
#include "engine/runtime/shortest_route.h"
#include "engine/steps/shortcuts.h"

namespace roadmap {
namespace {

/// The part of a path in one node.
struct CellPassage {
  std::size_t node;
  PointPtr from;
  PointPtr to = nullptr;
  Walkway way = {};
};

double RoughDistance(const RefinablePoint& a, const RefinablePoint& b, std::size_t variables) {
  const WorkingPrecision precision(kInitialBits);
  return Distance(a.Enclosure(kInitialBits), b.Enclosure(kInitialBits), variables)
      .Middle()
      .ToDouble();
}

std::vector<RouteGraph::Move> SeamsBetween(const GluedSet& set, std::size_t from, std::size_t to) {
  RouteGraph graph(set.strata.nodes());
  for (const Seam& seam : set.seams) graph.Add(seam.nodes[0], seam.nodes[1], 1);
  return graph.Shortest(from, to).value();
}

/// Empty if the points are so near that they need no step between them.
Walkway WalkWithin(const Stratum& stratum, const PointPtr& from, const PointPtr& to,
                   const Float& reach, const SolverSetting& setting) {
  const Region& region = stratum.region;
  {
    const WorkingPrecision precision(4 * kInitialBits);
    const Box& start = from->Enclosure(2 * kInitialBits);
    const Float gap = Distance(start, to->Enclosure(2 * kInitialBits), region.variables()).Upper();
    if (from == to || (gap < Shifted(reach, -20) && region.IsOneCellNear(start, gap, 256)))
      return {};
  }
  Context& context = setting.context;
  std::optional<Walkway> way = DirectWalkway(region, from, to, setting.random, context);
  if (!way) {
    const MorseGraph& graph = stratum.graph();
    way = WalkwayThrough(graph, graph.DescentFrom(from, context), graph.DescentFrom(to, context));
  }
  return Shortened(region, std::move(*way), setting.random, context);
}

/// A seam's point lies in its second node, so it ends or starts a passage there.
std::vector<CellPassage> PassagesAlong(const GluedSet& set, const std::array<NodePoint, 2>& ends,
                                       const std::vector<RouteGraph::Move>& route,
                                       const Float& reach, const SolverSetting& setting) {
  std::vector<PointPtr> approaches(route.size());
  setting.context.ParallelFor(route.size(), [&](std::size_t i) {
    approaches[i] = Approach(set.strata, set.seams[route[i].edge], reach, setting);
    if (!approaches[i]) throw UnluckyDraw("no branch leads to a seam");
  });
  std::vector<CellPassage> passages = {{ends[0].node, ends[0].point}};
  for (std::size_t i = 0; i < route.size(); ++i) {
    const Seam& seam = set.seams[route[i].edge];
    const std::array<PointPtr, 2> points = {approaches[i], seam.point};
    const std::size_t next = route[i].is_backward ? 0 : 1;
    passages.back().to = points[1 - next];
    passages.push_back({seam.nodes[next], points[next]});
  }
  passages.back().to = ends[1].point;
  setting.context.ParallelFor(passages.size(), [&](std::size_t i) {
    CellPassage& passage = passages[i];
    if (const Stratum* stratum = set.strata.StratumOf(passage.node))
      passage.way = WalkWithin(*stratum, passage.from, passage.to, reach, setting);
  });
  return passages;
}

}  // namespace

std::vector<Coordinates> PathBetween(const GluedSet& set, const std::array<NodePoint, 2>& ends,
                                     const Coordinates& start, const std::optional<Rational>& step,
                                     const SolverSetting& setting) {
  setting.context.Report("path");
  const std::vector<RouteGraph::Move> route = SeamsBetween(set, ends[0].node, ends[1].node);
  double length = 0;
  PointPtr last = ends[0].point;
  for (std::size_t i = 0; i <= route.size(); ++i) {
    const PointPtr next = i < route.size() ? set.seams[route[i].edge].point : ends[1].point;
    length += RoughDistance(*std::exchange(last, next), *next, set.region.variables());
  }
  const auto hundredth = [&] { return Float(std::isnormal(length / 100) ? length / 100 : 1); };
  // Half a step leaves room for rounding, and for an angle's arc to be longer than its chord.
  const Float least_step = step ? Ball(*step).Lower() : hundredth();
  const Float reach = Shifted(std::min(least_step, Float(0.5)), -1);
  const std::vector<CellPassage> passages = PassagesAlong(set, ends, route, reach, setting);

  length = 0;
  for (const CellPassage& passage : passages) length += LengthOf(passage.way);
  const Rational spacing =
      step ? *step : (length > 0 ? std::max(least_step, hundredth()) : least_step).ToRational();
  std::vector<PointPtr> points;
  Indices nodes;
  for (const CellPassage& passage : passages) {
    points.push_back(passage.from);
    if (!passage.way.empty()) {
      std::ranges::move(PointsAlong(set.strata.StratumOf(passage.node)->region, passage.way,
                                    spacing, setting.context),
                        std::back_inserter(points));
      points.pop_back();
    }
    points.push_back(passage.to);
    nodes.resize(points.size(), passage.node);
  }
  const std::vector<Rounding> roundings = RoundingsAlong(points, set.region.axes(), start, spacing);
  GluedText text(set, set.labels[ends[0].node], setting);
  std::vector<Coordinates> path;
  for (std::size_t i = 0; i < points.size(); ++i) {
    setting.context.Checkpoint();
    Coordinates next = text.Of(*points[i], nodes[i], roundings[i]);
    if (path.empty() || next != path.back()) path.push_back(std::move(next));
  }
  return path;
}

}  // namespace roadmap
