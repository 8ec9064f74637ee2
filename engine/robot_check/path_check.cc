#include <algorithm>
#include <atomic>
#include <cmath>
#include <map>

#include "engine/robot_check/check.h"
#include "engine/robot_check/enclosed_robot.h"
#include "engine/robot_task/numbers.h"

namespace roadmap::robots::check {
namespace {

constexpr double kShortestStretch = 0x1p-51;

using PartPair = std::pair<std::size_t, std::size_t>;
using PlaneIndex = std::map<PartPair, std::vector<const Plane*>>;

/// The robot all along a stretch: middle + t·change, for t from -1 to 1.
class Stretch {
 public:
  Stretch(const EnclosedRobot& robot, const Box& middle, Box change)
      : robot_(robot),
        stance_(robot.Stance(middle, robot.carriers.size() - 1)),
        change_(std::move(change)) {}

  /// From the second part's box towards the middle of the first's. It is only a guess.
  Witness Guess(const PartPair& pair) {
    const Convex& shape = robot_.parts[pair.second].shape;
    const Arrow centre = PlaceOf(pair.first).Map(robot_.parts[pair.first].shape.middle);
    const Arrow local = PlaceOf(pair.second).Unmap(centre) - shape.middle;
    Witness way;
    for (std::size_t i = 0; i < 3; ++i) {
      const double x = Roughly(local[i]);
      way[i] = std::copysign(std::max(std::fabs(x) - Roughly(shape.half[i]), 0.0), x);
    }
    const double across = std::hypot(way[0], way[1]);
    const double kept = across > Roughly(shape.disc) ? 1 - Roughly(shape.disc) / across : 0;
    return {way[0] * kept, way[1] * kept, way[2]};
  }

  /// Whether the first part stays more than `gap` beyond the second, in a direction that moves with
  /// the second.
  bool Parts(const PartPair& pair, const Witness& direction, const Ball& gap, bool tight) {
    if (direction == Witness{}) return false;
    const Part& a = robot_.parts[pair.first];
    const Part& b = robot_.parts[pair.second];
    const Drift& drift = DriftOf(a.carrier, b.carrier);
    const Arrow own = Arrow::Of(direction).Unit();
    const Arrow normal = PlaceOf(pair.second).Turned(own);
    const Isometry& place = PlaceOf(pair.first);
    const Ball size = a.pose.shift.Length() + a.shape.middle.Length() + a.shape.half.Length();
    const Ball bound = b.shape.Reach(own, tight) + b.shape.round + a.shape.round + gap +
                       drift.bend + drift.bend_per_size * (size + a.shape.disc) +
                       normal.Dot(PlaceOf(pair.second).shift - place.shift);
    // The part's point p is at height normal·p + t·(tilt·p + lift), but for the bend.
    const Arrow down = place.Unturned(Arrow() - normal);
    const Arrow tilt = place.Unturned(normal.Cross(drift.spin));
    const Ball lift = normal.Dot(drift.spin.Cross(place.shift) + drift.slide);
    return CertainlyLess(bound, lift - a.shape.Reach(down - tilt, tight)) &&
           CertainlyLess(bound, -lift - a.shape.Reach(down + tilt, tight));
  }

 private:
  /// Seen from one carrier, the point p of another moves by t·(spin × p + slide), and by at most
  /// bend + bend_per_size·|p - its carrier's origin| more.
  struct Drift {
    Arrow spin;
    Arrow slide;
    Ball bend;
    Ball bend_per_size;
  };

  const Isometry& PlaceOf(std::size_t part) {
    const auto found = places_.find(part);
    if (found != places_.end()) return found->second;
    return places_[part] = stance_[robot_.parts[part].carrier].After(robot_.parts[part].pose);
  }

  const Drift& DriftOf(std::size_t moving, std::size_t still) {
    const auto [entry, added] = drifts_.try_emplace({moving, still});
    Drift& drift = entry->second;
    if (!added) return drift;
    Ball turned;
    for (const auto& [index, sign] : robot_.Way(still, moving)) {
      const Carrier& carrier = robot_.carriers[index];
      const Ball change = change_[carrier.variable] * carrier.factor * Exactly(sign);
      const Arrow axis = stance_[index].Turned(carrier.axis) * change;
      const Ball width = Abs(change);
      if (carrier.slides) {
        drift.slide = drift.slide + axis;
        AddProduct(drift.bend, width, turned);
        continue;
      }
      drift.spin = drift.spin + axis;
      drift.slide = drift.slide + stance_[index].shift.Cross(axis);
      const Ball per_length = width * (width * Exactly(0.5) + turned);
      AddProduct(drift.bend, per_length, (stance_[moving].shift - stance_[index].shift).Length());
      drift.bend_per_size = drift.bend_per_size + per_length;
      turned = turned + width;
    }
    return drift;
  }

  const EnclosedRobot& robot_;
  std::vector<Isometry> stance_;
  Box change_;
  std::map<std::size_t, Isometry> places_;
  std::map<PartPair, Drift> drifts_;
};

struct SegmentCheck {
  const EnclosedRobot& robot;
  const Box& from;
  const Box& to;
  const PlaneIndex& planes;
  const Ball& gap;
  const Context& context;
  bool at_end = false;

  bool IsParted(Stretch& stretch, const PartPair& pair, double middle) const {
    if (stretch.Parts(pair, stretch.Guess(pair), gap, false)) return true;
    const auto found = planes.find(pair);
    if (found == planes.end()) return false;
    const Plane* nearest = std::ranges::min(found->second, {}, [&](const Plane* plane) {
      return std::max(plane->from - middle, middle - plane->to);
    });
    return stretch.Parts(pair, nearest->direction, gap, true);
  }

  /// Returns the number of stretches that it took.
  std::size_t Prove(double middle, double half, std::vector<PartPair> pairs) const {
    context.Checkpoint();
    Demand(half >= kShortestStretch, "each pair keeps its clearance all along the path");
    Box state;
    Box change;
    double turn = 0;
    for (std::size_t j = 0; j < from.size(); ++j) {
      state.push_back(from[j] + (to[j] - from[j]) * Exactly(middle));
      change.push_back((to[j] - from[j]) * Exactly(half));
      turn += std::fabs(Roughly(change[j]));
    }
    // Few pairs clear a long stretch, so it is halved untried.
    if (turn < 0.5 || half < 0x1p-4) {
      Stretch stretch(robot, state, std::move(change));
      std::erase_if(pairs, [&](const PartPair& pair) {
        return IsParted(stretch, pair, at_end ? 1 : middle);
      });
    }
    if (pairs.empty()) return 1;
    const std::size_t first = Prove(middle - half / 2, half / 2, pairs);
    return first + Prove(middle + half / 2, half / 2, std::move(pairs));
  }
};

/// The path's points, and then the goal itself, after as many whole turns as the path has made.
std::vector<Box> Corners(const Certificate& certificate, const EnclosedRobot& robot) {
  Demand(certificate.path.size() >= 2, "the path has two ends");
  std::vector<Box> corners;
  for (const Coordinates& point : certificate.path) corners.push_back(robot.StateOf(point));
  robot.StateOf(certificate.start);
  Box goal = robot.StateOf(certificate.goal);
  bool wound = false;
  for (std::size_t j = 0; j < goal.size(); ++j) {
    Demand(ExactNumber(certificate.path.front()[j]) == ExactNumber(certificate.start[j]),
           "the path begins at the start");
    if (ExactNumber(certificate.path.back()[j]) == ExactNumber(certificate.goal[j])) continue;
    const Ball turn = HalfTurn() * Exactly(2);
    AddProduct(goal[j], turn, Exactly(std::round(Roughly((corners.back()[j] - goal[j]) / turn))));
    Demand(robot.bounds[j].wraps && CertainlyLess(Abs(goal[j] - corners.back()[j]), Exactly(1e-8)),
           "the path ends at the goal");
    wound = true;
  }
  if (wound) corners.push_back(std::move(goal));
  return corners;
}

}  // namespace

void VerifyPath(const Certificate& certificate, const EnclosedRobot& robot, Context& context,
                CertificateAnswer& answer) {
  const std::vector<Box> corners = Corners(certificate, robot);
  answer.segments = certificate.path.size() - 1;
  const Ball gap = certificate.clearance.empty()
                       ? robot.margin
                       : Larger(robot.margin, NumberOf(certificate.clearance));
  // The part that is further from the root comes first, and pairs that never change come last.
  std::vector<PartPair> pairs;
  std::vector<PartPair> still;
  const std::size_t movers = certificate.model.links.size() + certificate.world.attached.size();
  for (std::size_t a = 0; a < robot.parts.size() && robot.parts[a].owner < movers; ++a) {
    context.Checkpoint();
    for (std::size_t b = a + 1; b < robot.parts.size(); ++b) {
      if (!robot.IsChecked(robot.parts[a], robot.parts[b])) continue;
      const auto order = robot.parts[a].carrier <=> robot.parts[b].carrier;
      (order == 0 ? still : pairs).push_back(order < 0 ? PartPair(b, a) : PartPair(a, b));
    }
  }
  std::vector<PlaneIndex> planes(answer.segments);
  for (const Plane& plane : certificate.planes) {
    Demand(plane.segment < planes.size(), "each plane is for a segment of the path");
    planes[plane.segment][{plane.first, plane.second}].push_back(&plane);
  }
  SegmentCheck{robot, corners[0], corners[0], planes[0], gap, context}.Prove(0.5, 0.5, still);
  std::atomic<std::size_t> stretches = 0;
  context.Report("checking the path", 0, answer.segments);
  context.ParallelFor(corners.size() - 1, [&](std::size_t i) {
    const WorkingPrecision precision(PrecisionFor(certificate));
    // The step to the goal itself takes the planes at the path's end.
    const bool last = i == answer.segments;
    const SegmentCheck check = {robot,   corners[i], corners[i + 1], planes[last ? i - 1 : i], gap,
                                context, last};
    stretches += check.Prove(0.5, 0.5, pairs);
  });
  answer.boxes = stretches;
  answer.connectivity = Connectivity::kConnected;
}

}  // namespace roadmap::robots::check
