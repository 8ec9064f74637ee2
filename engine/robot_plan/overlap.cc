#include "engine/robot_plan/overlap.h"

#include <algorithm>

namespace roadmap::robots {
namespace {

/// Past this turn, or this many edges, a joint's whole motion goes into the remainder. The checker
/// makes the same choice, so the turn is one at which no box is likely to tie.
constexpr double kWidestLinearTurn = 0.6180339;
constexpr std::size_t kMostEdges = 7;
/// How much of a motion along the solid's surface is guessed to lead out of it.
constexpr double kSideways = 0.15;

bool StaysWithin(const Solid& solid, const Vec& point, std::span<const Vec> edges, double most) {
  if (edges.empty()) return SignedDistance(solid, point) < most;
  return StaysWithin(solid, point + edges[0], edges.subspan(1), most) &&
         StaysWithin(solid, point - edges[0], edges.subspan(1), most);
}

}  // namespace

void OverlapProver::Enter(std::size_t lane, std::span<const double> halves) {
  halves_ = halves;
  frames_.resize(sweeper_.rig().bodies.size());
  for (std::size_t body = 0; body < frames_.size(); ++body) {
    frames_[body] = sweeper_.BodyAt(body, lane);
  }
}

Overlap OverlapProver::Of(const PairTest& test) {
  const Rig& rig = sweeper_.rig();
  const Solid& ball = rig.solids[test.first];
  const Solid& solid = rig.solids[test.second];
  const Vec centre = frames_[ball.body].Outer(ball.pose.origin);
  const Vec local = solid.pose.Inner(frames_[solid.body].Inner(centre));
  Vec normal = {};
  Overlap overlap = {ball.round + rig.margin - SignedDistance(solid, local, &normal)};
  if (overlap.depth <= 0) return overlap;
  normal = frames_[solid.body].Turned(solid.pose.Turned(normal));

  const std::vector<Lever>& chain = sweeper_.tests().chains[test.chain];
  edges_.clear();
  shares_.assign(halves_.size(), 0);
  double turn = 0;
  double outward = 0;
  double remainder = rig.Touch();
  std::size_t widest = 0;
  double widest_turn = 0;
  for (const Lever& lever : chain) {
    const Body& body = rig.bodies[lever.body];
    const Placement& frame = frames_[lever.body];
    const double half = halves_[body.variable] * std::fabs(body.multiplier);
    const double own = body.slides ? 0 : half;
    const Vec velocity = body.slides ? frame.z : Cross(frame.z, centre - frame.origin);
    const double travel = Norm(velocity) * (body.slides ? half : std::min(half, 2.0));
    if (own / 2 + turn < kWidestLinearTurn && edges_.size() < kMostEdges) {
      const double along = std::fabs(Dot(velocity, normal)) * half;
      edges_.push_back(velocity * half);
      outward += along;
      remainder += travel * (own / 2 + turn);
      shares_[body.variable] += along + travel * (kSideways + own / 2 + turn / 2);
    } else {
      remainder += travel;
      shares_[body.variable] += travel;
    }
    shares_[widest] += travel * std::min(turn, 1.0) / 2;
    if (own > widest_turn) widest_turn = own, widest = body.variable;
    turn += own;
  }
  for (const double share : shares_) overlap.spread += share;
  overlap.most = std::ranges::max_element(shares_) - shares_.begin();
  if (overlap.depth <= outward + remainder) return overlap;
  for (Vec& edge : edges_) edge = solid.pose.TurnedBack(frames_[solid.body].TurnedBack(edge));
  overlap.blocks = StaysWithin(solid, local, edges_, ball.round + rig.margin - remainder);
  return overlap;
}

}  // namespace roadmap::robots
