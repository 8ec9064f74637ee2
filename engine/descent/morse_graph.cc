#include "engine/descent/morse_graph.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "engine/runtime/partition.h"

namespace roadmap {
namespace {

std::vector<CriticalPoint> CriticalPointsBeforeDescents(const RoutingFunction& routing,
                                                        const SolverSetting& setting) {
  std::vector<CriticalPoint> critical = FindCriticalPoints(routing, setting);
  setting.context.Report("descents");
  return critical;
}

}  // namespace

MorseGraph::MorseGraph(const RoutingFunction& routing, std::vector<CriticalPoint> critical)
    : routing_(routing), critical_(std::move(critical)) {
  for (std::size_t i = 0; i < critical_.size(); ++i) {
    points_.push_back(PointOf(routing, critical_[i]));
    SignClass& members = classes_[routing.region.SignsAt(*points_[i])];
    (critical_[i].index == 0 ? members.minima : members.others).push_back(i);
  }
}

MorseGraph::MorseGraph(const RoutingFunction& routing, const SolverSetting& setting)
    : MorseGraph(routing, CriticalPointsBeforeDescents(routing, setting), setting.context) {}

MorseGraph::MorseGraph(const RoutingFunction& routing, std::vector<CriticalPoint> critical,
                       Context& context)
    : MorseGraph(routing, std::move(critical)) {
  std::vector<const SignClass*> classes;
  for (const auto& [signs, members] : classes_) classes.push_back(&members);
  std::vector<std::vector<MorseEdge>> found(classes.size());
  context.ParallelFor(classes.size(),
                      [&](std::size_t i) { found[i] = Connect(*classes[i], context); });
  for (std::vector<MorseEdge>& edges : found) std::ranges::move(edges, std::back_inserter(edges_));
  Ensure(Label(), "every critical point is tied to a minimum");
}

MorseEdge MorseGraph::EdgeFrom(std::size_t point, const Indices& minima,
                               const Context& context) const {
  const RefinablePoint& start = *points_[point];
  const slong bits = critical_[point].bits;
  const Curvature curvature = CurvatureAt(routing_, start, bits).value();
  auto [ray, ends] = FallingRay(routing_, start, curvature.pivots, curvature.steepest, bits, 0.125);
  MorseEdge edge{point, std::move(ray), {}};
  const RefinablePoint* saddle = curvature.index == 1 ? &start : nullptr;
  edge.sides.push_back(Descend(routing_, ends.forward, saddle, points_, minima, context));
  if (saddle != nullptr) {
    edge.sides.push_back(Descend(routing_, ends.backward, saddle, points_, minima, context));
  }
  return edge;
}

std::vector<MorseEdge> MorseGraph::Connect(const SignClass& members, Context& context) const {
  // A fixed batch keeps the graph the same on any number of threads.
  constexpr std::size_t kBatch = 4;
  Indices waiting = members.others;
  std::ranges::stable_sort(waiting, {}, [&](std::size_t i) { return critical_[i].index > 1; });
  std::vector<MorseEdge> edges;
  Partition partition(points_.size());
  for (std::size_t parts = members.minima.size(); parts != 1 && edges.size() < waiting.size();) {
    const std::size_t first = edges.size();
    edges.resize(std::min(waiting.size(), first + std::max(kBatch, parts)));
    context.ParallelFor(edges.size() - first, [&](std::size_t i) {
      edges[first + i] = EdgeFrom(waiting[first + i], members.minima, context);
    });
    for (std::size_t i = first; i < edges.size(); ++i) {
      if (partition.Join(edges[i].sides.front().minimum, edges[i].sides.back().minimum)) --parts;
    }
  }
  return edges;
}

bool MorseGraph::Label() {
  Partition partition(points_.size());
  std::vector<bool> is_tied(points_.size());
  for (const MorseEdge& edge : edges_) {
    for (const Descent& side : edge.sides) partition.Join(edge.point, side.minimum);
    is_tied[edge.point] = true;
  }
  for (const auto& [signs, members] : classes_) {
    if (members.minima.empty()) return false;
    const bool is_connected = std::ranges::all_of(members.minima, [&](std::size_t i) {
      return partition.Find(i) == partition.Find(members.minima.front());
    });
    for (const std::size_t i : members.others) {
      if (!is_connected && !is_tied[i]) return false;
      if (is_connected) partition.Join(i, members.minima.front());
    }
  }
  labels_ = partition.Labels();
  euler_.assign(labels_.empty() ? 0 : std::ranges::max(labels_) + 1, 0);
  samples_.resize(euler_.size());
  for (std::size_t i = points_.size(); i-- > 0;) {
    euler_[labels_[i]] += critical_[i].index % 2 == 0 ? 1 : -1;
    if (critical_[i].index == 0) samples_[labels_[i]] = i;
  }
  return true;
}

const MorseGraph::SignClass& MorseGraph::ClassOf(const RefinablePoint& point) const {
  const auto found = classes_.find(routing_.region.SignsAt(point));
  Ensure(found != classes_.end(), "a proper function has a minimum on every component");
  return found->second;
}

Descent MorseGraph::DescentFrom(const PointPtr& point, const Context& context) const {
  const Indices& minima = ClassOf(*point).minima;
  // A query point may itself be critical, and then has no downhill direction.
  for (const std::size_t i : ClassOf(*point).others) {
    if (!Overlap(point->Enclosure(kDoubleBits), critical_[i].box, routing_.centre.size())) continue;
    const WorkingPrecision precision(2 * critical_[i].bits);
    const MorseEdge edge = EdgeFrom(i, minima, context);
    Descent descent = edge.sides.front();
    const StepPtr link = StepProver<Float>(routing_.region, WorkingPrecision::Bits())
                             .Chord(point, descent.steps.front()->from, 9, {});
    if (!link) continue;
    descent.steps.insert(descent.steps.begin(), link);
    return descent;
  }
  return Descend(routing_, point, nullptr, points_, minima, context);
}

std::size_t MorseGraph::ComponentOf(const PointPtr& point, const Context& context) const {
  const Indices& minima = ClassOf(*point).minima;
  const bool signs_tell = std::ranges::all_of(
      minima, [&](std::size_t i) { return labels_[i] == labels_[minima.front()]; });
  return labels_[signs_tell ? minima.front() : DescentFrom(point, context).minimum];
}

}  // namespace roadmap
