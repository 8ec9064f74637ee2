#include "engine/recursion/path.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "engine/geometry/path_limit.h"
#include "engine/geometry/redraw.h"
#include "engine/geometry/value_order.h"
#include "engine/runtime/shortest_route.h"

namespace roadmap {
namespace {

/// The points of one arc, from its start to its end.
class ArcSampler {
 public:
  ArcSampler(const AlgebraicSet& set, const Fiber& curve, const Polynomial& height,
             const std::optional<Spacing>& spacing, const Rational& gap,
             const SolverSetting& setting)
      : set_(set),
        curve_(curve),
        height_(height),
        spacing_(spacing),
        gap_(gap),
        setting_(setting),
        traceable_(curve.Traceable()) {}

  std::vector<PointPtr> Sample(const Arc& arc) && {
    points_ = {arc.from};
    if (arc.approach == 0) {
      WalkToSmoothEnd(arc);
    } else {
      WalkToSingularEnd(arc);
    }
    return std::move(points_);
  }

 private:
  void WalkToSmoothEnd(const Arc& arc) {
    CurveWalk walk(traceable_, arc.from, arc.heading, setting_.context);
    while (points_.back() != arc.to) {
      const Leg leg = walk.Next();
      Append(leg.tube, LiesOnLeg(leg, arc.to) ? arc.to : leg.to);
    }
  }

  /// No tube reaches a singular point. The walk ends once the rest of the arc is proved to stay in
  /// a small ball round it: past the height of every point at which the curve meets the ball's
  /// sphere.
  void WalkToSingularEnd(const Arc& arc) {
    const std::optional<Rational> threshold =
        WithRedraws([&](int draw) { return LastExit(arc, draw); });
    if (threshold) {
      const Heading uphill = CurveWalk::Uphill(traceable_, arc.from, height_, setting_.context);
      CurveWalk walk(traceable_, arc.from, arc.approach > 0 ? uphill : uphill.Reversed(),
                     setting_.context);
      const Polynomial excess = height_ - *threshold;
      for (slong bits = kInitialBits; !HasSign(excess, *points_.back(), arc.approach, bits);) {
        const Leg leg = walk.Next();
        Append(leg.tube, leg.to);
        bits = std::max(bits, leg.tube->bits + threshold->Bits());
      }
    }
    points_.push_back(arc.to);
  }

  static bool HasSign(const Polynomial& function, const RefinablePoint& point, int sign,
                      slong bits) {
    const WorkingPrecision precision(bits + 32);
    return function(point.Enclosure(bits)).Sign() == sign;
  }

  /// A height past which the arc meets the sphere no more, or nothing if it never does.
  std::optional<Rational> LastExit(const Arc& arc, int draw) const {
    const auto singular = std::dynamic_pointer_cast<const AlgebraicPoint>(arc.to);
    Random random = setting_.random.Fork(draw);
    const Rational unit = gap_ / (1024 * static_cast<slong>(set_.variables()));
    std::vector<Rational> centre;
    for (const Ball& ball : std::span(Near(*singular, unit)).first(set_.variables())) {
      const Rational moved = ball.Middle().ToRational() + unit * random.NonZero(64);
      centre.push_back(SimplestBetween(moved - unit, moved + unit));
    }
    const Polynomials sphere = {Polynomial::SquaredDistance(centre) - gap_ * gap_ / 4};
    std::vector<AlgebraicPointPtr> points =
        curve_.Points({"the points of a curve on a sphere", sphere}, setting_).real;
    points.push_back(singular);
    const ValueOrder order(points, height_, setting_.context);
    std::size_t rank = 0;
    while (points[order[rank]] != singular) ++rank;
    if (rank == (arc.approach > 0 ? 0 : order.size() - 1)) return std::nullopt;
    return order.LevelAbove(arc.approach > 0 ? rank - 1 : rank);
  }

  const Box& Near(const RefinablePoint& point, const Rational& radius) const {
    const WorkingPrecision precision(kInitialBits);
    return EnclosureWithin(point, set_.variables(), Ball(radius).Lower());
  }

  /// Appends `end`, a later point of the tube than the last one, and as many between as it takes.
  void Append(const std::shared_ptr<const Tube>& tube, const PointPtr& end) {
    setting_.context.Checkpoint();
    if (!spacing_) return points_.push_back(end);
    const Box& first = Near(*points_.back(), spacing_->step / 4096);
    const Box& last = Near(*end, spacing_->step / 4096);
    const WorkingPrecision precision(kInitialBits);
    const Float steps = spacing_->SpacesBetween(first, last);
    RequireFewPathPoints(steps.ToDouble() + static_cast<double>(points_.size()), setting_.context);
    if (steps <= 0.99) {
      points_.push_back(end);
      return;
    }
    // The spare pieces allow for a speed that varies along the tube.
    const auto pieces = static_cast<slong>(steps.ToDouble() * 1.15) + 1;
    const Float start = first[tube->heading.axis].Middle();
    const Float stride = (last[tube->heading.axis].Middle() - start) / static_cast<double>(pieces);
    const WorkingPrecision finer(std::max(tube->bits, start.Exponent() - stride.Exponent() + 16));
    for (slong i = 1; i < pieces; ++i) {
      Append(tube, PointOnTube(traceable_, tube, start + stride * static_cast<double>(i)));
    }
    Append(tube, end);
  }

  const AlgebraicSet& set_;
  const Fiber& curve_;
  const Polynomial& height_;
  const std::optional<Spacing>& spacing_;
  const Rational& gap_;
  const SolverSetting& setting_;
  std::shared_ptr<TraceableCurve> traceable_;
  std::vector<PointPtr> points_;
};

}  // namespace

std::vector<Traversal> ShortestRoute(const Roadmap& roadmap, const PointPtr& from,
                                     const PointPtr& to) {
  std::vector<Traversal> arcs;
  RouteGraph graph(roadmap.vertices().size());
  for (const RoadmapCurve& curve : roadmap.curves()) {
    for (const Arc& arc : curve.arcs) {
      arcs.push_back({&curve, &arc});
      graph.Add(roadmap.IndexOf(arc.from), roadmap.IndexOf(arc.to), arc.length);
    }
  }
  const auto moves = graph.Shortest(roadmap.IndexOf(from), roadmap.IndexOf(to));
  Ensure(moves.has_value(), "a path joins vertices of one component");
  std::vector<Traversal> route;
  for (const RouteGraph::Move& move : *moves)
    route.push_back({arcs[move.edge].curve, arcs[move.edge].arc, move.is_backward});
  return route;
}

std::vector<PointPtr> SampleArc(const AlgebraicSet& set, const RoadmapCurve& curve, const Arc& arc,
                                const std::optional<Spacing>& spacing, const Rational& gap,
                                const SolverSetting& setting) {
  if (curve.original) {
    const RoadmapCurve& original = curve.original();
    return SampleArc(set, original, original.arcs[&arc - curve.arcs.data()], spacing, gap, setting);
  }
  return ArcSampler(set, curve.conjugates[arc.conjugate], curve.height, spacing, gap, setting)
      .Sample(arc);
}

}  // namespace roadmap
