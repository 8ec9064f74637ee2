#include "engine/robot/rig.h"

#include <algorithm>

namespace roadmap::robots {

std::vector<Placement> Rig::Place(std::span<const double> state) const {
  std::vector<Placement> frames(bodies.size(), kUnmoved);
  for (std::size_t i = 1; i < bodies.size(); ++i) {
    const Body& body = bodies[i];
    frames[i] = frames[body.parent] * body.origin;
    MoveOnAxis(frames[i], body.slides, state[body.variable] * body.multiplier + body.offset);
  }
  return frames;
}

std::vector<std::size_t> Rig::Chain(std::size_t from, std::size_t to) const {
  std::vector<std::size_t> up;
  std::vector<std::size_t> down;
  while (from != to) {
    std::size_t& later = from > to ? from : to;
    (from > to ? up : down).push_back(later);
    later = bodies[later].parent;
  }
  up.insert(up.end(), down.rbegin(), down.rend());
  return up;
}

double Rig::Stride(std::size_t body) const {
  const Body& moved = bodies[body];
  if (!moved.slides) return Norm(moved.origin.origin);
  const Range& range = ranges[moved.variable];
  return Norm(moved.origin.origin) +
         std::max(std::fabs(range.low * moved.multiplier + moved.offset),
                  std::fabs(range.high * moved.multiplier + moved.offset));
}

double Distance(const State& a, const State& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return std::sqrt(sum);
}

double Length(const Path& path) {
  double length = 0;
  for (std::size_t i = 1; i < path.size(); ++i) length += Distance(path[i - 1], path[i]);
  return length;
}

State Between(const State& a, const State& b, double fraction) {
  State state(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) state[i] = a[i] + (b[i] - a[i]) * fraction;
  return state;
}

Path Unwound(const Rig& rig, Path path) {
  for (std::size_t i = 1; i < path.size(); ++i) {
    for (std::size_t j = 0; j < rig.ranges.size(); ++j) {
      if (!rig.ranges[j].wraps) continue;
      path[i][j] += 2 * kHalfTurn * std::round((path[i - 1][j] - path[i][j]) / (2 * kHalfTurn));
    }
  }
  return path;
}

}  // namespace roadmap::robots
