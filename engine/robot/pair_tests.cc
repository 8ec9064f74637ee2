#include "engine/robot/pair_tests.h"

#include <algorithm>
#include <span>

#include "engine/runtime/error.h"

namespace roadmap::robots {
namespace {

constexpr std::size_t kMostTests = 20'000'000;
constexpr std::size_t kGroupSize = 4;
/// Up to this many still solids get no ball round them: furniture fills such a ball badly.
constexpr std::size_t kLooseSolids = 32;

class TestBuilder {
 public:
  TestBuilder(const Rig& rig, PairTests& out) : rig_(rig), out_(out), tops_(rig.bodies.size()) {
    for (const Solid& solid : rig.solids) {
      tops_[solid.body].push_back(out.bounds.size());
      out.bounds.push_back(
          {solid.Centre(), solid.Radius(), static_cast<std::uint32_t>(solid.body)});
    }
    members_.resize(out.bounds.size());
    for (std::size_t body = 0; body < tops_.size(); ++body) {
      if (tops_[body].size() > (body == 0 ? kLooseSolids : 1)) tops_[body] = {Group(tops_[body])};
    }
    // A point in a group's ball, and its centre, are all that a test follows.
    sizes_.resize(tops_.size());
    widths_.resize(tops_.size());
    for (std::size_t i = 0; i < out.bounds.size(); ++i) {
      const auto& [centre, radius, body] = out.bounds[i];
      const double core = IsSolid(i) ? radius - rig.solids[i].round : 0;
      sizes_[body] = std::max(sizes_[body], Norm(centre) + core);
      widths_[body] = std::max(widths_[body], Norm({centre.x, centre.y, 0}) + core);
    }
  }

  void AddBodies(std::size_t first, std::size_t second) {
    const std::size_t before = out_.tests.size();
    for (const std::uint32_t a : tops_[first]) {
      for (const std::uint32_t b : tops_[second]) Add(a, b);
    }
    if (out_.tests.size() > before) out_.chains.push_back(Levers(first, second));
  }

 private:
  bool IsSolid(std::size_t bound) const { return bound < rig_.solids.size(); }

  /// Sorts along the longest side, and returns the middle of the box round the bounds.
  Vec Sort(std::span<std::uint32_t> items) const {
    Vec middle = {};
    double Vec::* longest = &Vec::x;
    double length = 0;
    for (const auto side : kCoordinates) {
      double low = out_.bounds[items[0]].centre.*side;
      double high = low;
      for (const std::uint32_t item : items) {
        low = std::min(low, out_.bounds[item].centre.*side - out_.bounds[item].radius);
        high = std::max(high, out_.bounds[item].centre.*side + out_.bounds[item].radius);
      }
      middle.*side = (low + high) / 2;
      if (high - low > length) length = high - low, longest = side;
    }
    std::ranges::sort(
        items, {}, [&](std::uint32_t i) { return std::pair(out_.bounds[i].centre.*longest, i); });
    return middle;
  }

  std::uint32_t Group(std::span<std::uint32_t> items) {
    if (items.size() == 1) return items[0];
    Bound group = {Sort(items), 0, out_.bounds[items[0]].body};
    for (const std::uint32_t item : items) {
      const Bound& bound = out_.bounds[item];
      group.radius = std::max(group.radius, Norm(bound.centre - group.centre) + bound.radius);
    }
    std::vector<std::uint32_t> members;
    const std::size_t count = items.size();
    const std::size_t parts = count <= kGroupSize ? count : count <= 2 * kGroupSize ? 2 : 3;
    for (std::size_t i = 0; i < parts; ++i) {
      const std::size_t from = count * i / parts;
      members.push_back(Group(items.subspan(from, count * (i + 1) / parts - from)));
    }
    members_.push_back(std::move(members));
    out_.bounds.push_back(group);
    return out_.bounds.size() - 1;
  }

  void Add(std::uint32_t a, std::uint32_t b) {
    std::vector<PairTest>& tests = out_.tests;
    const auto index = static_cast<std::uint32_t>(tests.size());
    PairTest test = {a, b, index + 1, static_cast<std::uint32_t>(out_.chains.size())};
    test.boxed = IsSolid(b) && rig_.solids[b].body == 0 && !rig_.solids[b].IsBall();
    test.leaf = IsSolid(a) && IsSolid(b);
    if (test.leaf) {
      const Solid& first = rig_.solids[a];
      const Solid& second = rig_.solids[b];
      if (!rig_.Checks(first, second) || (first.body == second.body && a > b)) return;
      test.exact = first.IsBall() && (test.boxed ? !second.vertices : second.IsBall());
      tests.push_back(test);
      return;
    }
    if (index > kMostTests) {
      throw Error(ErrorKind::kLimit, "TOO_MANY_PAIRS",
                  "there are too many pairs of shapes to check; merge shapes, or leave out those "
                  "beyond the robot's reach");
    }
    tests.push_back(test);
    if (IsSolid(b) || (!IsSolid(a) && out_.bounds[a].radius > out_.bounds[b].radius)) {
      for (const std::uint32_t member : members_[a]) Add(member, b);
    } else {
      for (const std::uint32_t member : members_[b]) Add(a, member);
    }
    tests[index].next = tests.size();
    if (tests.size() == index + 1) tests.pop_back();
  }

  std::vector<Lever> Levers(std::size_t first, std::size_t second) const {
    std::vector<Lever> levers;
    for (const std::size_t body : rig_.Chain(second, first)) {
      double reach = body == first ? widths_[first] : sizes_[first];
      for (const std::size_t step : rig_.Chain(body, first)) reach += rig_.Stride(step);
      levers.push_back({body, rig_.bodies[body].slides ? 1 : reach});
    }
    return levers;
  }

  const Rig& rig_;
  PairTests& out_;
  std::vector<std::vector<std::uint32_t>> tops_;     ///< Of each body.
  std::vector<std::vector<std::uint32_t>> members_;  ///< Of each bound.
  std::vector<double> sizes_;   ///< How far each body's points are from its origin.
  std::vector<double> widths_;  ///< And from its axis.
};

}  // namespace

PairTests::PairTests(const Rig& rig) : speeds(rig.ranges.size()) {
  TestBuilder builder(rig, *this);
  // The last bodies collide most, and with the world, so a failing check ends sooner this way.
  const std::size_t count = rig.bodies.size();
  for (std::size_t second = 0; second < count; ++second) {
    for (std::size_t first = count - 1; first > second; --first) builder.AddBodies(first, second);
  }
  moving = tests.size();
  for (std::size_t body = 0; body < count; ++body) builder.AddBodies(body, body);
  for (const std::vector<Lever>& chain : chains) {
    for (const Lever& lever : chain) {
      const Body& body = rig.bodies[lever.body];
      speeds[body.variable] =
          std::max(speeds[body.variable], lever.reach * std::fabs(body.multiplier));
    }
  }
}

}  // namespace roadmap::robots
