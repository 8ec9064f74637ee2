#include "engine/recursion/roadmap.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "engine/runtime/partition.h"

namespace roadmap {

namespace {

std::vector<RoadmapCurve> MergeConjugates(std::vector<RoadmapCurve> curves) {
  std::vector<RoadmapCurve> merged;
  for (RoadmapCurve& curve : curves) {
    if (curve.original) {
      merged.push_back(std::move(curve));
      continue;
    }
    const Fiber& fiber = curve.conjugates.front();
    const auto same = std::ranges::find_if(merged, [&](const RoadmapCurve& other) {
      return !other.original && fiber.IsConjugateTo(other.conjugates.front());
    });
    if (same == merged.end()) {
      curve.equations = fiber.ConjugateEquations();
      curve.variables = fiber.ConjugateVariables();
      merged.push_back(std::move(curve));
      continue;
    }
    for (Arc& arc : curve.arcs) arc.conjugate = same->conjugates.size();
    std::ranges::move(curve.arcs, std::back_inserter(same->arcs));
    std::ranges::move(curve.critical, std::back_inserter(same->critical));
    same->conjugates.push_back(fiber);
  }
  return merged;
}

}  // namespace

Roadmap::Roadmap(std::vector<RoadmapCurve> curves, const std::vector<PointPtr>& points) {
  const auto add = [&](const PointPtr& point) {
    if (index_.try_emplace(point.get(), vertices_.size()).second) vertices_.push_back(point);
  };
  // Before the merging, which passes over outlines, so that the numbers do not depend on those.
  for (const RoadmapCurve& curve : curves) {
    for (const Arc& arc : curve.arcs) {
      add(arc.from);
      add(arc.to);
    }
  }
  for (const PointPtr& point : points) add(point);
  curves_ = MergeConjugates(std::move(curves));

  Partition partition(vertices_.size());
  for (const RoadmapCurve& curve : curves_) {
    for (const Arc& arc : curve.arcs) partition.Join(IndexOf(arc.from), IndexOf(arc.to));
  }
  components_ = partition.Labels();
  for (std::size_t vertex = 0; vertex < vertices_.size(); ++vertex) {
    if (partition.Find(vertex) == vertex) samples_.push_back(vertices_[vertex]);
  }
}

}  // namespace roadmap
