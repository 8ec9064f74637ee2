// A *rig* is a robot in its world, in doubles: a tree of rigid bodies that carry solids. Links that
// no moving joint parts are one body, and body 0 is all that stands still.
//
// Each number in it is a rounded form of the exact task. `slack` bounds what all those roundings,
// and those of the kinematics, can do to a distance; docs/robot-proofs.md derives it.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/robot/solid.h"

namespace roadmap::robots {

/// A value for each joint that moves.
using State = std::vector<double>;
using Path = std::vector<State>;

/// The values of a joint. A continuous one wraps, and has the range [-π, π].
struct Range {
  double low = 0;
  double high = 0;
  bool wraps = false;

  /// The shortest way from one value to another.
  double Step(double from, double to) const {
    return wraps ? std::remainder(to - from, 2 * kHalfTurn) : to - from;
  }
};

/// It slides along its own z axis, or turns about it, by multiplier·state[variable] + offset.
struct Body {
  std::size_t parent = 0;
  Placement origin = kUnmoved;
  bool slides = false;
  std::size_t variable = 0;
  double multiplier = 1;
  double offset = 0;
};

struct Rig {
  std::vector<Range> ranges;
  std::vector<Body> bodies = {Body()};  ///< Parents first.
  std::vector<Solid> solids;
  /// Whether two owners are checked, with a row for each link and attached object. These come
  /// before the world's objects.
  std::vector<std::vector<std::uint8_t>> checked;
  double margin = 0;
  double slack = 0;

  bool Checks(const Solid& a, const Solid& b) const {
    const auto [first, second] = std::minmax(a.owner, b.owner);
    return first < checked.size() && checked[first][second] != 0;
  }
  /// Gaps below this are too small to prove.
  double Touch() const { return 64 * slack; }

  /// Where each body stands.
  std::vector<Placement> Place(std::span<const double> state) const;
  /// The bodies whose joints lie on the way from one body to another, in that order.
  std::vector<std::size_t> Chain(std::size_t from, std::size_t to) const;
  /// No state puts the body's origin further than this from its parent's.
  double Stride(std::size_t body) const;
};

double Distance(const State& a, const State& b);
double Length(const Path& path);
State Between(const State& a, const State& b, double fraction);
/// Shifts each state by whole turns, so that it is reached from the last by the shortest way.
Path Unwound(const Rig& rig, Path path);

}  // namespace roadmap::robots
