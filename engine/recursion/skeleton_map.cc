#include "engine/recursion/skeleton_map.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "engine/recursion/lifted_region.h"

namespace roadmap {
namespace {

/// How many nodes are tried in doubles, and how many of them again with more bits.
constexpr std::size_t kNodesTried = 12;
constexpr std::size_t kNodesTriedFinely = 4;

/// A singular point, of which no more is known than its box.
class BoxedPoint final : public RefinablePoint {
 public:
  explicit BoxedPoint(Box box) : box_(std::move(box)) {}
  const Box& Enclosure(slong /*bits*/) const override { return box_; }

 private:
  Box box_;
};

bool IsWithinTheErrorOfItsText(const Skeleton::Singular& singular, const RefinablePoint& point,
                               const Region& region) {
  const std::size_t n = region.variables();
  slong bits = kInitialBits;
  for (const Ball& ball : singular.box) bits = std::max<slong>(bits, arb_bits(ball.get()));
  const WorkingPrecision precision(bits + 32);
  const Ball error =
      Distance(InVariables(Enclose(RationalsOf(singular.text)), region.axes()), singular.box, n);
  return Distance(point.Enclosure(bits), singular.box, n).Upper() < error.Lower() * 3.0;
}

}  // namespace

SkeletonMap::SkeletonMap(const Region& region, Skeleton skeleton)
    : region_(region), skeleton_(std::move(skeleton)) {
  for (const Skeleton::Anchor& anchor : skeleton_.anchors)
    AddNode(anchor.point(), anchor.component);
  for (const Skeleton::Singular& singular : skeleton_.singular_points)
    AddNode(std::make_shared<BoxedPoint>(singular.box), singular.component);
  for (const Node& node : nodes_)
    components_with_[region.SignsAt(*node.point)].insert(node.component);
  std::vector<bool> has_trail(skeleton_.anchors.size());
  for (const Skeleton::Trail& trail : skeleton_.trails) {
    Indices& group = groups_.emplace_back(1, trail.from);
    for (const StepPtr& step : trail.steps) {
      const std::size_t next =
          step == trail.steps.back() ? trail.to : AddNode(step->to, nodes_[trail.to].component);
      graph_.Add(group.back(), next, step->Length());
      edges_.push_back({step});
      group.push_back(next);
    }
    has_trail[trail.from] = has_trail[trail.to] = true;
  }
  for (std::size_t i = 0; i < has_trail.size(); ++i) {
    if (!has_trail[i]) groups_.emplace_back(1, i);
  }
  for (const Skeleton::Link& link : skeleton_.links) {
    graph_.Add(link.anchor, skeleton_.anchors.size() + link.singular, link.gap.ToDouble());
    edges_.push_back({nullptr, &link});
  }
}

std::size_t SkeletonMap::AddNode(PointPtr point, std::size_t component) {
  std::vector<double> place = MiddleOf<double>(point->Enclosure(kDoubleBits));
  nodes_.push_back({std::move(point), component, std::move(place)});
  return graph_.AddVertex();
}

bool SkeletonMap::IsSingularNode(std::size_t node) const {
  return node >= skeleton_.anchors.size() &&
         node < skeleton_.anchors.size() + skeleton_.singular_points.size();
}

std::optional<std::size_t> SkeletonMap::SingularNodeAt(const Placement& placement,
                                                       const SolverSetting& setting) const {
  if (!skeleton_.is_finite && !IsSingular(region_, placement, setting)) return std::nullopt;
  for (slong bits = kInitialBits;; bits = Doubled(bits)) {
    Indices possible = IndicesBelow(skeleton_.singular_points.size());
    std::erase_if(possible, [&](std::size_t i) {
      return !Overlap(placement.point->Enclosure(bits), skeleton_.singular_points[i].box,
                      region_.variables());
    });
    WordReader::Require(!possible.empty(), "it lacks a singular point");
    if (possible.size() == 1) return skeleton_.anchors.size() + possible.front();
  }
}

Indices SkeletonMap::NodesNear(const RefinablePoint& point) const {
  const std::vector<double> place = MiddleOf<double>(point.Enclosure(kDoubleBits));
  const auto distance = [&](std::size_t node) {
    const double squared = SquaredDistance(nodes_[node].place, place);
    return std::isnan(squared) ? HUGE_VAL : squared;
  };
  const auto alike = components_with_.find(region_.SignsAt(point));
  Indices near;
  for (const Indices& group : groups_) {
    if (alike == components_with_.end() || !alike->second.contains(nodes_[group.front()].component))
      continue;
    const std::size_t node = std::ranges::min(group, {}, distance);
    if (std::ranges::count(near, node) == 0) near.push_back(node);
  }
  std::ranges::stable_sort(near, {}, distance);
  return near;
}

SkeletonMap::Attachment SkeletonMap::Attach(const Placement& placement,
                                            const SolverSetting& setting) const {
  if (const std::optional<std::size_t> node = SingularNodeAt(placement, setting)) return {*node};
  const Indices near = NodesNear(*placement.point);
  for (const auto& [count, bits] :
       {std::pair{kNodesTried, kDoubleBits}, {kNodesTriedFinely, 1024}}) {
    for (const std::size_t node : std::span(near).first(std::min(count, near.size()))) {
      std::optional<Chain> steps =
          ChainBetween(region_, placement.point, nodes_[node].point, bits, setting.context);
      if (steps) return {node, std::move(*steps)};
    }
  }
  throw UnluckyDraw("no chords join a point to the stored roadmap");
}

std::size_t SkeletonMap::ComponentOf(const Placement& placement,
                                     const SolverSetting& setting) const {
  const auto alike = components_with_.find(region_.SignsAt(*placement.point));
  if (alike != components_with_.end() && alike->second.size() == 1) return *alike->second.begin();
  // So lands a singular point's text when it is given back, too near it for chords to be quick.
  for (const Skeleton::Singular& singular : skeleton_.singular_points) {
    if (IsWithinTheErrorOfItsText(singular, *placement.point, region_)) return singular.component;
  }
  return nodes_[Attach(placement, setting).node].component;
}

Crossing SkeletonMap::CrossingAt(std::size_t node, const Rational& gap) const {
  const Coordinates& stored = skeleton_.singular_points[node - skeleton_.anchors.size()].text;
  const auto text = [&stored, &axes = region_.axes()](const Rounding& rounding) {
    for (std::size_t i = 0; i < rounding.turns.size(); ++i) {
      if (axes[i].is_angle && Abs(StatedOf(stored)[i].rational - rounding.turns[i].rational) > 3)
        throw UnluckyDraw("a singular point is stored without these whole turns");
    }
    return stored;
  };
  return {nodes_[node].point, text, gap};
}

std::vector<Stretch> SkeletonMap::Route(const Placement& from, const Placement& to,
                                        const std::optional<Rational>& step,
                                        const SolverSetting& setting) const {
  const Attachment first = Attach(from, setting);
  const Attachment last = Attach(to, setting);
  const auto moves = graph_.Shortest(first.node, last.node);
  if (!moves) throw UnluckyDraw("the stored roadmap lacks an arc");
  std::vector<Stretch> stretches = {{Walkway(first.steps.begin(), first.steps.end())}};
  const auto cross = [&](std::size_t node, const Rational& gap) {
    stretches.insert(stretches.end(), {{{}, CrossingAt(node, gap)}, {}});
  };
  if (IsSingularNode(first.node)) cross(first.node, 0);
  for (const RouteGraph::Move& move : *moves) {
    const auto& [along, link] = edges_[move.edge];
    if (along) {
      Append(stretches.back().way,
             move.is_backward ? Reversed({Stride(along)}) : Walkway{Stride(along)});
      continue;
    }
    const Rational gap = link->gap.ToRational();
    if (step && *step < gap)
      throw UnluckyDraw("the stored roadmap stops too far from a singular point");
    const Stride at_anchor(skeleton_.anchors[link->anchor].step);
    stretches.back().way.push_back(at_anchor);
    if (move.is_backward) {
      Rational& before = stretches[stretches.size() - 2].crossing->gap;
      before = std::max(before, gap);
    } else {
      cross(skeleton_.anchors.size() + link->singular, gap);
    }
  }
  Append(stretches.back().way, Reversed({last.steps.begin(), last.steps.end()}));
  return stretches;
}

}  // namespace roadmap
