// Simple shapes inside a rig's solids. If two of them collide, so do the solids, so they may prove
// that there is no path. A hull gives a few boxes, and whatever moves is filled with balls.
#pragma once

#include <vector>

#include "engine/robot/rig.h"
#include "engine/robot_task/certificate.h"
#include "engine/runtime/context.h"

namespace roadmap::robots {

struct InnerSolid {
  Piece piece;
  Solid solid;  ///< It sticks out by no more than the rig's slack.
};

std::vector<InnerSolid> InnerSolids(const Rig& rig, const Context& context);

}  // namespace roadmap::robots
