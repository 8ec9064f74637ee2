#include <algorithm>
#include <span>

#include "engine/robot_check/barrier_boxes.h"
#include "engine/robot_check/check.h"

namespace roadmap::robots::check {
namespace {

/// Any choice of the joints whose motion is followed to first order is sound. These are the
/// planner's.
constexpr double kLinearTurns = 0.6180339;
constexpr std::size_t kLinearJoints = 7;
constexpr std::size_t kBoxesPerTask = 256;

/// A shape such that the solid's signed distance is nowhere above its own.
Part PartOf(const Piece& piece, const EnclosedRobot& robot) {
  Demand(piece.solid < robot.parts.size(), "each piece is of a solid");
  const Part& solid = robot.parts[piece.solid];
  const std::vector<Arrow>& vertices = solid.shape.vertices;
  Demand(piece.box || vertices.empty(), "each piece of a hull is in a box");
  Convex shape =
      piece.box ? Convex{Arrow::Of(piece.box->middle), Arrow::Of(piece.box->half)} : solid.shape;
  for (std::size_t corner = 0; corner < 8 && piece.box; ++corner) {
    const VertexMean& mean = piece.box->corners[corner];
    Arrow sum;
    Ball weight;
    for (std::size_t i = 0; i < mean.vertices.size(); ++i) {
      Demand(mean.vertices[i] < vertices.size() && mean.weights[i] >= 0, "each box is in its hull");
      sum = sum + vertices[mean.vertices[i]] * Exactly(mean.weights[i]);
      weight = weight + Exactly(mean.weights[i]);
    }
    Arrow miss = sum * (Exactly(1) / weight) - shape.middle;
    for (std::size_t i = 0; i < 3; ++i) {
      Demand(piece.box->half[i] >= 0 && weight.Sign() == 1, "each box is in its hull");
      miss[i] = (corner >> i & 1) != 0 ? miss[i] - shape.half[i] : miss[i] + shape.half[i];
    }
    shape.round = Smaller(shape.round, -miss.Length());
  }
  if (!piece.centre) return {shape, solid.pose, solid.carrier, solid.owner};
  const Arrow centre = Arrow::Of(*piece.centre);
  return {{.round = -shape.Distance(centre)},
          {.shift = solid.pose.Map(centre)},
          solid.carrier,
          solid.owner};
}

bool CornersWithin(const Convex& shape, const Arrow& point, std::span<const Arrow> edges,
                   const Ball& most) {
  Arrow spread;
  for (const Arrow& edge : edges) spread = spread + Arrow{Abs(edge[0]), Abs(edge[1]), Abs(edge[2])};
  if (CertainlyLess(shape.Distance(point, spread), most)) return true;
  return !edges.empty() && CornersWithin(shape, point + edges[0], edges.subspan(1), most) &&
         CornersWithin(shape, point - edges[0], edges.subspan(1), most);
}

class BarrierCheck {
 public:
  BarrierCheck(const Certificate& certificate, const EnclosedRobot& robot)
      : barrier_(*certificate.barrier),
        robot_(robot),
        start(robot.StateOf(certificate.start)),
        goal(robot.StateOf(certificate.goal)) {
    for (const Piece& piece : barrier_.pieces) pieces.push_back(PartOf(piece, robot));
    if (barrier_.joints.empty()) {
      FreeTheBall();
    } else {
      KeepJoints();
    }
  }

  /// Whether the box's pair collides at all its states.
  bool Collides(const BoxNode& node, const Box& middle, const Box& half) const {
    const Part& ball = pieces[node.first];
    const Part& solid = pieces[node.second];
    Ball most = ball.shape.round + robot_.margin;
    std::vector<Arrow> edges;
    if (barrier_.joints.empty()) {
      for (std::size_t i = 0; i < 3; ++i) edges.push_back(solid.pose.rows[i] * half[i]);
      const Arrow centre = solid.pose.Unmap({middle[0], middle[1], middle[2]});
      return node.first == 0 && solid.carrier == 0 &&
             CornersWithin(solid.shape, centre, edges, most);
    }
    Box state(robot_.bounds.size());
    Box widths(robot_.bounds.size());
    for (std::size_t i = 0; i < middle.size(); ++i) {
      state[barrier_.joints[i]] = middle[i];
      widths[barrier_.joints[i]] = half[i];
    }
    const std::vector<Isometry> stance =
        robot_.Stance(state, std::max(ball.carrier, solid.carrier));
    const Arrow centre = stance[ball.carrier].Map(ball.pose.shift);
    const Isometry place = stance[solid.carrier].After(solid.pose);
    Ball turned;
    for (const auto& [index, sign] : robot_.Way(solid.carrier, ball.carrier)) {
      const Carrier& carrier = robot_.carriers[index];
      const Ball width = Abs(widths[carrier.variable] * carrier.factor);
      const Ball turn = carrier.slides ? Ball() : width;
      Arrow velocity = stance[index].Turned(carrier.axis);
      if (!carrier.slides) velocity = velocity.Cross(centre - stance[index].shift);
      const Ball bend = turn * Exactly(0.5) + turned;
      if (Roughly(bend) < kLinearTurns && edges.size() < kLinearJoints) {
        edges.push_back(place.Unturned(velocity * width));
        most = most - velocity.Length() * width * bend;
      } else {
        most = most - velocity.Length() * (carrier.slides ? width : Smaller(width, Exactly(2)));
      }
      turned = turned + turn;
    }
    return CornersWithin(solid.shape, place.Unmap(centre), edges, most);
  }

 private:
  void FreeTheBall() {
    Demand(!pieces.empty() && barrier_.pieces[0].centre, "the free piece is a ball");
    const Part& ball = pieces[0];
    Ball reach = ball.pose.shift.Length();
    for (const auto& [index, sign] : robot_.Way(0, ball.carrier)) {
      const Carrier& carrier = robot_.carriers[index];
      reach = reach + carrier.origin.shift.Length();
      if (!carrier.slides) continue;
      const Bounds& range = robot_.bounds[carrier.variable];
      reach = reach + Larger(Abs(range.low * carrier.factor + carrier.offset),
                             Abs(range.high * carrier.factor + carrier.offset));
    }
    const Ball cube = Exactly(barrier_.cube);
    Demand(CertainlyLess(reach, cube), "the free ball stays in its cube");
    bounds.assign(3, {-cube, cube});
    for (Box* end : {&start, &goal}) {
      const Arrow centre = robot_.Stance(*end, ball.carrier).back().Map(ball.pose.shift);
      end->assign(centre.begin(), centre.end());
    }
  }

  /// A ball beyond these joints shrinks onto each axis in turn, where that joint cannot move it.
  void KeepJoints() {
    std::vector<bool> chosen(robot_.bounds.size());
    Box first;
    Box last;
    for (const std::size_t joint : barrier_.joints) {
      Demand(joint < chosen.size() && !chosen[joint], "each coordinate is a joint of its own");
      chosen[joint] = true;
      bounds.push_back(robot_.bounds[joint]);
      first.push_back(start[joint]);
      last.push_back(goal[joint]);
    }
    start = std::move(first);
    goal = std::move(last);
    std::vector<bool> kept = {true};
    for (const Carrier& carrier : std::span(robot_.carriers).subspan(1)) {
      kept.push_back(kept[carrier.parent] && chosen[carrier.variable]);
    }
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      for (Part& part = pieces[i]; !kept[part.carrier];) {
        const Carrier& carrier = robot_.carriers[part.carrier];
        Demand(barrier_.pieces[i].centre && !carrier.slides, "no other joint moves a piece");
        const Arrow foot = carrier.axis * carrier.axis.Dot(part.pose.shift);
        part.shape.round = part.shape.round - (part.pose.shift - foot).Length();
        part.pose.shift = carrier.origin.Map(foot);
        part.carrier = carrier.parent;
      }
    }
  }

  const Barrier& barrier_;
  const EnclosedRobot& robot_;

 public:
  Box start;
  Box goal;
  std::vector<Bounds> bounds;
  std::vector<Part> pieces;
};

}  // namespace

void VerifyBarrier(const Certificate& certificate, const EnclosedRobot& robot, Context& context,
                   CertificateAnswer& answer) {
  const Barrier& barrier = *certificate.barrier;
  const BarrierCheck check(certificate, robot);
  const BarrierBoxes boxes(barrier.boxes, check.bounds, context);
  Demand(!boxes.MayHold(Verdict::kGoalSide, check.start), "the start is on its own side");
  Demand(!boxes.MayHold(Verdict::kStartSide, check.goal), "the goal is on its own side");
  Demand(!boxes.SidesTouch(), "the barrier has no hole");

  std::set<std::pair<std::size_t, std::size_t>> blockers;
  for (const BoxNode& node : barrier.boxes) {
    if (node.verdict != Verdict::kBlocked) continue;
    Demand(std::max(node.first, node.second) < check.pieces.size() &&
               barrier.pieces[node.first].centre,
           "each blocked box names a ball and a piece");
    const Part& a = check.pieces[node.first];
    const Part& b = check.pieces[node.second];
    if (blockers.insert(std::minmax(a.owner, b.owner)).second) {
      Demand(robot.IsChecked(a, b), "no blocking pair is exempt");
    }
    answer.only_for_hulls |= barrier.pieces[node.first].box || barrier.pieces[node.second].box;
    ++answer.boxes;
  }
  for (const auto& [a, b] : blockers) answer.blockers.push_back({robot.names[a], robot.names[b]});

  context.Report("checking the barrier", 0, answer.boxes);
  const std::size_t count = barrier.boxes.size();
  context.ParallelFor((count + kBoxesPerTask - 1) / kBoxesPerTask, [&](std::size_t task) {
    const WorkingPrecision precision(PrecisionFor(certificate));
    for (std::size_t i = task * kBoxesPerTask; i < std::min(count, (task + 1) * kBoxesPerTask);
         ++i) {
      if (barrier.boxes[i].verdict != Verdict::kBlocked) continue;
      const auto [middle, half] = boxes.Extent(i);
      Demand(check.Collides(barrier.boxes[i], middle, half), "each blocked box collides");
    }
  });
}

}  // namespace roadmap::robots::check
