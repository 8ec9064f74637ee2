#include "engine/robot_plan/relaxation.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

namespace roadmap::robots {
namespace {

Relaxation Bare(const Rig& rig, const Ends& ends) {
  Relaxation bare;
  bare.rig.checked = rig.checked;
  bare.rig.margin = rig.margin;
  bare.rig.slack = rig.slack;
  bare.ends.need = ends.need;
  return bare;
}

}  // namespace

std::vector<std::vector<std::size_t>> JointSets(const Rig& rig) {
  std::vector<std::set<std::size_t>> carried(rig.bodies.size());
  std::set<std::size_t> so_far;
  std::set<std::vector<std::size_t>> sets;
  for (std::size_t i = 1; i < rig.bodies.size(); ++i) {
    carried[i] = carried[rig.bodies[i].parent];
    carried[i].insert(rig.bodies[i].variable);
    so_far.insert(rig.bodies[i].variable);
    sets.emplace(carried[i].begin(), carried[i].end());
    sets.emplace(so_far.begin(), so_far.end());
  }
  std::vector<std::vector<std::size_t>> sorted(sets.begin(), sets.end());
  std::ranges::stable_sort(sorted, {}, [](const auto& set) { return set.size(); });
  return sorted;
}

Relaxation KeepJoints(const Rig& rig, const Ends& ends, const std::vector<InnerSolid>& inner,
                      const std::vector<std::size_t>& joints) {
  Relaxation kept = Bare(rig, ends);
  kept.joints = joints;
  for (const std::size_t joint : joints) {
    kept.rig.ranges.push_back(rig.ranges[joint]);
    kept.ends.start.push_back(ends.start[joint]);
    kept.ends.goal.push_back(ends.goal[joint]);
  }
  std::vector<std::optional<std::size_t>> numbers(rig.bodies.size());
  numbers[0] = 0;
  for (std::size_t i = 1; i < rig.bodies.size(); ++i) {
    Body body = rig.bodies[i];
    const auto found = std::ranges::find(joints, body.variable);
    if (found == joints.end() || !numbers[body.parent]) continue;
    body.parent = *numbers[body.parent];
    body.variable = found - joints.begin();
    numbers[i] = kept.rig.bodies.size();
    kept.rig.bodies.push_back(body);
  }
  for (auto [piece, solid] : inner) {
    while (!numbers[solid.body] && !rig.bodies[solid.body].slides) {
      const Body& body = rig.bodies[solid.body];
      const Vec centre = solid.pose.origin;
      solid.round -= Norm({centre.x, centre.y, 0});
      solid.pose.origin = body.origin.Outer(Vec{0, 0, centre.z});
      solid.body = body.parent;
    }
    if (!numbers[solid.body] || solid.round < 0) continue;
    solid.body = *numbers[solid.body];
    kept.rig.solids.push_back(solid);
    kept.pieces.push_back(piece);
  }
  return kept;
}

std::vector<std::size_t> LargestBalls(const std::vector<InnerSolid>& inner) {
  std::vector<std::size_t> balls;
  for (std::size_t i = 0; i < inner.size(); ++i) {
    if (inner[i].solid.body != 0) balls.push_back(i);
  }
  std::ranges::stable_sort(balls, {}, [&](std::size_t i) { return -inner[i].solid.round; });
  std::set<std::size_t> owners;
  std::erase_if(balls, [&](std::size_t i) { return !owners.insert(inner[i].solid.owner).second; });
  return balls;
}

Relaxation FreeBall(const Rig& rig, const Ends& ends, const std::vector<InnerSolid>& inner,
                    std::size_t ball) {
  Relaxation free = Bare(rig, ends);
  Solid solid = inner[ball].solid;
  double reach = Norm(solid.pose.origin);
  for (const std::size_t body : rig.Chain(0, solid.body)) reach += rig.Stride(body);
  reach = reach * 1.01 + 0.01;
  const Vec start = rig.Place(ends.start)[solid.body].Outer(solid.pose.origin);
  const Vec goal = rig.Place(ends.goal)[solid.body].Outer(solid.pose.origin);
  for (std::size_t i = 0; i < 3; ++i) {
    free.rig.ranges.push_back({-reach, reach});
    free.rig.bodies.push_back({i, {kUnmoved.y, kUnmoved.z, kUnmoved.x, {}}, true, i});
    free.ends.start.push_back(start.*kCoordinates[i]);
    free.ends.goal.push_back(goal.*kCoordinates[i]);
  }
  solid.pose = kUnmoved;
  solid.body = 3;
  free.rig.solids = {solid};
  free.pieces = {inner[ball].piece};
  for (const InnerSolid& other : inner) {
    if (other.solid.body != 0) continue;
    free.rig.solids.push_back(other.solid);
    free.pieces.push_back(other.piece);
  }
  return free;
}

}  // namespace roadmap::robots
