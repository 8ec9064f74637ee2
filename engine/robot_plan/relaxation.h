// A *relaxation* of a task is a smaller task that has a path whenever the whole one has. So if it
// has none, neither has the whole. There are two kinds:
//
// - Some of the joints, with the pieces whose places depend on them alone. A ball beyond those
//   joints still counts if it covers part of the axes between: that part never moves.
// - One ball of the robot, free in space among the still solids that it is checked against.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/robot_plan/pieces.h"
#include "engine/robot_plan/tree_search.h"

namespace roadmap::robots {

struct Relaxation {
  Rig rig;  ///< All its solids that move are balls.
  Ends ends;
  std::vector<Piece> pieces;        ///< One for each solid.
  std::vector<std::size_t> joints;  ///< None for a free ball.
};

/// The joints that carry each body, and all of them, by growing number.
std::vector<std::vector<std::size_t>> JointSets(const Rig& rig);
Relaxation KeepJoints(const Rig& rig, const Ends& ends, const std::vector<InnerSolid>& inner,
                      const std::vector<std::size_t>& joints);

/// The largest ball of each link and attached object that moves, the largest first.
std::vector<std::size_t> LargestBalls(const std::vector<InnerSolid>& inner);
Relaxation FreeBall(const Rig& rig, const Ends& ends, const std::vector<InnerSolid>& inner,
                    std::size_t ball);

}  // namespace roadmap::robots
