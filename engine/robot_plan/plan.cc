#include "engine/robot_plan/plan.h"

#include <algorithm>
#include <utility>

#include "engine/robot_plan/decide.h"
#include "engine/robot_plan/shorten.h"
#include "engine/robot_task/numbers.h"

namespace roadmap::robots {
namespace {

/// The gaps, in metres, that the search and the shortening keep, where the ends leave room for
/// them.
constexpr double kSearchGap = 1e-6;
constexpr double kShorteningGap = 2e-4;
constexpr int kOverlapSamples = 200;

/// Whether two owners collide in every one of many random states.
bool AlwaysCollide(PosedTask& task, const Contact& contact) {
  const Rig& rig = task.rig;
  const NamePair pair = task.named.Names(contact.first, contact.second);
  Random random(0);
  for (int sample = 0; sample < kOverlapSamples; ++sample) {
    State state;
    for (const Range& range : rig.ranges) {
      state.push_back(range.low + (range.high - range.low) * Fraction(random));
    }
    const double* values = state.data();
    if (std::ranges::none_of(task.sweeper.Near({&values, 1}, rig.Touch(), true), [&](auto open) {
          const PairTest& test = task.tests.tests[open.test];
          return task.named.Names(test.first, test.second) == pair &&
                 GapBetween(task.sweeper.SolidAt(test.first, 0),
                            task.sweeper.SolidAt(test.second, 0))
                         .least < rig.margin + rig.Touch();
        })) {
      return false;
    }
  }
  return true;
}

Error EndInCollision(PosedTask& task, std::size_t end, const Contact& contact) {
  const Rig& rig = task.rig;
  const auto [first, second] = task.named.Names(contact.first, contact.second);
  const double depth = task.Depth(task.points[end], contact);
  const std::string allow = "--allow " + first + ":" + second;
  std::string message = std::string(end == 0 ? "the start" : "the goal") +
                        " is in collision: " + first + " and " + second;
  if (std::fabs(depth) <= rig.Touch()) {
    message += rig.margin > 0 ? " are at the margin" : " touch";
    message += ", to within " + NumberText(rig.Touch(), 1) + " m";
  } else if (depth < rig.margin) {
    message += " are " + NumberText(rig.margin - depth, 3) + " m apart, which is " +
               NumberText(depth, 3) + " m inside the margin";
  } else {
    message += " overlap by " + NumberText(depth - rig.margin, 3) + " m";
  }
  message += AlwaysCollide(task, contact)
                 ? "; they collide in every state that was tried, so write " + allow
                 : "; move that end, or write " + allow + " if they may touch";
  return {ErrorKind::kBadInput, "END_IN_COLLISION", message};
}

Path Subdivided(const Path& path, double step, const Limits& limits) {
  if (Length(path) / step + static_cast<double>(path.size()) >
      static_cast<double>(limits.path_points)) {
    throw Error(
        ErrorKind::kLimit, "TOO_MANY_POINTS",
        "the path would have over " + std::to_string(limits.path_points) + " points; raise --step");
  }
  Path fine = {path[0]};
  for (std::size_t i = 1; i < path.size(); ++i) {
    const auto parts = static_cast<int>(Distance(path[i - 1], path[i]) / step * (1 + 1e-6)) + 1;
    for (int k = 1; k < parts; ++k) fine.push_back(Between(path[i - 1], path[i], 1.0 * k / parts));
    fine.push_back(path[i]);
  }
  return fine;
}

/// The ends keep their text, and so does a limit that is reached, so no rounding passes one.
std::vector<Coordinates> PathText(const PosedTask& task, const Path& path) {
  std::vector<Coordinates> text(path.size());
  for (std::size_t j = 0; j < task.rig.ranges.size(); ++j) {
    const Range& range = task.rig.ranges[j];
    const Joint& joint = task.mechanism.JointNamed(task.choice.setting.moving[j]);
    for (std::size_t i = 0; i < path.size(); ++i) {
      const double value = path[i][j];
      Ensure(!range.wraps || std::fabs(value) <= task.choice.setting.winding,
             "a path winds no further than the slack allows for");
      if (i == 0 || (i + 1 == path.size() && value == task.points[1][j])) {
        text[i].push_back(task.choice.points[i == 0 ? 0 : 1][j]);
      } else if (range.wraps || (range.low < value && value < range.high)) {
        text[i].push_back(NumberText(value));
      } else {
        text[i].push_back(PlainText(value <= range.low ? joint.lower : joint.upper));
      }
    }
  }
  return text;
}

void NameBlockers(const PosedTask& task, const Barrier& barrier, PlanAnswer& answer) {
  for (const auto& [first, second] : BlockersOf(barrier, task.rig)) {
    answer.blockers.push_back({task.named.owners[first], task.named.owners[second]});
  }
  answer.only_for_hulls =
      std::ranges::any_of(barrier.pieces, [](const Piece& piece) { return piece.box.has_value(); });
}

/// The first provable collision on a segment, if any. `graze` notes a contact that is none.
std::optional<Collision> FirstCollision(PosedTask& task, std::size_t segment, bool& with_hull,
                                        std::optional<NamePair>& graze) {
  const Rig& rig = task.rig;
  const State& from = task.points[segment];
  const State& to = task.points[segment + 1];
  const double first_step = rig.Touch() / (Distance(from, to) + rig.Touch());
  // The pairs within one body show only in a state of their own.
  std::optional<double> contact = 0;
  for (double step = first_step; contact;) {
    const State state = Between(from, to, *contact);
    const double* values = state.data();
    bool near = false;
    for (const OpenTest& open : task.sweeper.Near({&values, 1}, rig.Touch(), true)) {
      const PairTest& test = task.tests.tests[open.test];
      const Placed a = task.sweeper.SolidAt(test.first, 0);
      const Placed b = task.sweeper.SolidAt(test.second, 0);
      if (GapBetween(a, b).least > rig.margin + rig.Touch()) continue;
      const NamePair pair = task.named.Names(test.first, test.second);
      near = true;
      if (!graze) graze = pair;
      if (!SurelyCollide(a, b, rig.margin, rig.slack)) continue;
      with_hull = a.solid.vertices || b.solid.vertices;
      Collision collision = {segment,
                             NumberText(*contact),
                             {},
                             pair,
                             NumberText(std::max(rig.margin - SignedGap(a, b), 0.0), 3)};
      for (const double value : state) collision.state.push_back(NumberText(value));
      return collision;
    }
    if (*contact == 1) break;
    // Along a graze the steps grow, and a collision that they pass over is not reported.
    step = near ? std::min(2 * step, 1e-3) : first_step;
    contact = std::min(*contact + step, 1.0);
    if (!near) contact = task.sweeper.FirstContact(from, to, *contact);
  }
  return std::nullopt;
}

}  // namespace

PlanAnswer PlanMotion(PosedTask& task, std::optional<double> step, bool save, Random random,
                      Context& context) {
  double room = 1;
  for (const std::size_t end : {0, 1}) {
    const Contact contact = task.sweeper.Nearest(task.points[end], 0.01);
    if (contact.gap <= task.rig.Touch()) throw EndInCollision(task, end, contact);
    room = std::min(room, contact.gap);
  }
  const double need = std::max(std::min(kSearchGap, room / 4), 16 * task.rig.slack);
  std::variant<Path, Barrier> found =
      Decide(task.sweeper, {task.points[0], task.points[1], need}, random.Fork(0), context);

  PlanAnswer answer;
  answer.held = task.choice.setting.held;
  std::optional<Certificate> certificate;
  if (save) certificate = task.Statement();
  if (Barrier* barrier = std::get_if<Barrier>(&found)) {
    NameBlockers(task, *barrier, answer);
    if (save) certificate->barrier = std::move(*barrier);
  } else {
    Path path = std::get<Path>(std::move(found));
    path.front() = task.points[0];
    path.back() = task.points[1];
    path = Shortened(Unwound(task.rig, std::move(path)), task.sweeper,
                     std::max(need, std::min(kShorteningGap, room / 4)), random.Fork(1));
    if (step) path = Subdivided(path, *step, context.limits());
    const std::optional<std::string> clearance =
        task.ProveFree(path, save ? &*certificate : nullptr);
    Ensure(clearance.has_value(), "a path of free segments is free");
    answer.connectivity = Connectivity::kConnected;
    answer.path = PathText(task, path);
    answer.length = NumberText(Length(path));
    answer.clearance = *clearance;
    if (save) certificate->path = answer.path, certificate->clearance = *clearance;
  }
  if (save) answer.certificate = WriteCertificate(std::move(*certificate));
  return answer;
}

MotionAnswer CheckMotion(PosedTask& task, bool save) {
  MotionAnswer answer;
  answer.length = NumberText(Length(task.points));
  std::optional<Certificate> certificate;
  if (save) certificate = task.Statement();
  if (const auto clearance = task.ProveFree(task.points, save ? &*certificate : nullptr)) {
    answer.clearance = *clearance;
    if (!save) return answer;
    certificate->path = task.choice.points;
    certificate->clearance = *clearance;
    answer.certificate = WriteCertificate(std::move(*certificate));
    return answer;
  }
  std::optional<NamePair> graze;
  for (std::size_t segment = 0; segment + 1 < task.points.size(); ++segment) {
    answer.collision = FirstCollision(task, segment, answer.only_for_hulls, graze);
    if (answer.collision) return answer;
  }
  throw Error(ErrorKind::kUnsupported, "GRAZING",
              (graze ? graze->first + " and " + graze->second : "two shapes") + " come within " +
                  NumberText(task.rig.Touch(), 1) + " m of colliding, too near to prove either " +
                  "answer; with a slightly larger --margin this counts as a collision");
}

}  // namespace roadmap::robots
