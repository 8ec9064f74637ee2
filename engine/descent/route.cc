#include "engine/descent/route.h"

#include <deque>

namespace roadmap {
namespace {

Walkway WalkwayOf(const Descent& descent) { return {descent.steps.begin(), descent.steps.end()}; }

/// A chord along half of a ray, which is short enough for one.
Stride Across(const Region& region, const PointPtr& from, const PointPtr& to, slong ray_bits) {
  StepPtr step = StepProver<double>(region, kDoubleBits).Chord(from, to, 9, {});
  for (slong bits = 2 * kInitialBits; !step && bits <= 4 * ray_bits; bits *= 2) {
    const WorkingPrecision precision(bits);
    step = StepProver<Float>(region, bits).Chord(from, to, 25, {});
  }
  if (!step) throw UnluckyDraw("no step crosses a saddle");
  return Stride(step);
}

/// From the minimum on the forward side of a saddle to that on the other.
Walkway Over(const MorseGraph& graph, const MorseEdge& edge) {
  const Region& region = graph.routing().region;
  const PointPtr& saddle = graph.points()[edge.point];
  Walkway way = Reversed(WalkwayOf(edge.sides[0]));
  way.push_back(Across(region, way.back().to, saddle, edge.ray.bits));
  way.push_back(Across(region, saddle, edge.sides[1].steps.front()->from, edge.ray.bits));
  Append(way, WalkwayOf(edge.sides[1]));
  return way;
}

}  // namespace

Walkway WalkwayThrough(const MorseGraph& graph, const Descent& first, const Descent& second) {
  // Breadth first from the far end, so that each minimum knows its next edge.
  std::vector<const MorseEdge*> onward(graph.points().size());
  for (std::deque waiting = {second.minimum}; !waiting.empty(); waiting.pop_front()) {
    for (const MorseEdge& edge : graph.edges()) {
      for (std::size_t side = 0; edge.sides.size() == 2 && side < 2; ++side) {
        const std::size_t other = edge.sides[1 - side].minimum;
        if (edge.sides[side].minimum != waiting.front() || onward[other] != nullptr) continue;
        onward[other] = &edge;
        waiting.push_back(other);
      }
    }
  }
  Walkway way = WalkwayOf(first);
  for (std::size_t at = first.minimum; at != second.minimum;) {
    Ensure(onward[at] != nullptr, "edges join the minima of a component");
    const MorseEdge& edge = *onward[at];
    const bool is_forward = edge.sides[0].minimum == at;
    Append(way, is_forward ? Over(graph, edge) : Reversed(Over(graph, edge)));
    at = edge.sides[is_forward ? 1 : 0].minimum;
  }
  Append(way, Reversed(WalkwayOf(second)));
  return way;
}

}  // namespace roadmap
