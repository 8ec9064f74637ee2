#include "engine/gluing/glued_drawing.h"

#include <algorithm>
#include <utility>

#include "engine/descent/graph_drawing.h"
#include "engine/points/point_text.h"

namespace roadmap {
namespace {

/// The sketch also finds other zeros of the local equations. It proves nothing, and nor does this.
bool SeemsToLieOn(const Stratum& stratum, const RefinablePoint& point) {
  const WorkingPrecision precision(3 * kInitialBits);
  const Box& box = point.Enclosure(2 * kInitialBits);
  return std::ranges::all_of(stratum.equations,
                             [&](const auto& f) { return f(box).MayBeZero(); }) &&
         std::ranges::none_of(WallValues(stratum, box), &Ball::MayBeZero) && stratum.Admits(point);
}

}  // namespace

Drawing DrawGluedSet(const GluedSet& set, const std::vector<NodePoint>& named,
                     const SolverSetting& setting) {
  Drawing drawing;
  const auto mark = [&](const RefinablePoint& point, std::size_t node) {
    const RoundingTest any = [](const Box&, const Float&, slong) { return true; };
    drawing.critical_points.push_back(
        {RoundPoint(point, set.region.axes(), any), set.labels[node]});
  };
  for (std::size_t node = 0; node < set.strata.all().points.size(); ++node)
    mark(*set.strata.SampleOf(node), node);
  for (const Seam& seam : set.seams) {
    if (set.strata.StratumOf(seam.nodes[1]) != nullptr) mark(*seam.point, seam.nodes[1]);
  }
  for (const StratumPtr& stratum : set.strata.all().strata) {
    // A way down from each seam ties the stratum's graph to the others.
    std::vector<PointPtr> tops;
    for (const NodePoint& point : named) {
      if (set.strata.StratumOf(point.node) == stratum.get()) tops.push_back(point.point);
    }
    for (const Seam& seam : set.seams) {
      if (set.strata.StratumOf(seam.nodes[1]) == stratum.get()) tops.push_back(seam.point);
      if (set.strata.StratumOf(seam.nodes[0]) != stratum.get()) continue;
      if (PointPtr side = Approach(set.strata, seam, 0x1p-6, setting)) tops.push_back(side);
    }
    Drawing own = DrawGraph(stratum->graph(), tops, setting,
                            [&](const RefinablePoint& x) { return SeemsToLieOn(*stratum, x); });
    // An edge of the stratum is drawn as a stratum of its own, if it is in the set.
    const auto append = [&](auto& from, auto& to) {
      for (auto& item : from) {
        if (item.component == stratum->cells()) continue;
        item.component = set.labels[set.strata.NodeOf(*stratum, item.component)];
        to.push_back(std::move(item));
      }
    };
    append(own.lines, drawing.lines);
    append(own.critical_points, drawing.critical_points);
    append(own.sketch, drawing.sketch);
  }
  return drawing;
}

}  // namespace roadmap
