#include "engine/recursion/roadmap_drawing.h"

#include <algorithm>
#include <set>
#include <utility>

#include "engine/picture/canvas.h"
#include "engine/recursion/path.h"

namespace roadmap {

Drawing DrawRoadmap(const RegionRoadmap& built, const SolverSetting& setting) {
  const std::size_t components = built.components();
  if (components == 0) return {};
  const Roadmap& roadmap = built.roadmap();
  const Region& region = built.reduced();
  Canvas canvas(region, setting);
  // A component that is one point lies on no curve.
  std::set<PointPtr> marked(roadmap.samples().begin(), roadmap.samples().end());
  marked.insert(built.set().singular_points().begin(), built.set().singular_points().end());
  std::vector<std::pair<const RoadmapCurve*, const Arc*>> arcs;
  double longest = 0;
  for (const RoadmapCurve& curve : roadmap.curves()) {
    marked.insert(curve.critical.begin(), curve.critical.end());
    for (const Arc& arc : curve.arcs) {
      if (!built.ComponentOf(arc.from)) continue;
      arcs.emplace_back(&curve, &arc);
      // With walls, lengths count the reciprocal of their product too.
      if (region.walls().empty()) longest = std::max(longest, arc.length);
    }
  }
  for (const PointPtr& vertex : roadmap.vertices()) {
    const std::optional<std::size_t> component = built.ComponentOf(vertex);
    if (component && marked.contains(vertex)) canvas.AddCritical(vertex, *component);
    if (component) canvas.Include(vertex);
  }

  setting.context.Report("curves");
  const Spacing spacing{region.axes(), canvas.StepFor(longest)};
  std::vector<std::vector<PointPtr>> lines(arcs.size());
  setting.context.ParallelFor(arcs.size(), [&](std::size_t i) {
    lines[i] =
        SampleArc(built.set(), *arcs[i].first, *arcs[i].second, spacing, spacing.step, setting);
  });
  for (std::size_t i = 0; i < arcs.size(); ++i)
    canvas.AddLine(lines[i], *built.ComponentOf(arcs[i].second->from));
  // Labelling a further point may take the whole recursion.
  return std::move(canvas).Finish(
      components, [&](const FloatPoint&) { return components == 1 ? 0 : components; });
}

}  // namespace roadmap
