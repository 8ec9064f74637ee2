// The two questions about a posed task: is there a path, and is this motion one?
#pragma once

#include <optional>

#include "engine/robot_plan/posed_task.h"
#include "engine/runtime/random.h"

namespace roadmap::robots {

/// Points of the path are at most `step` apart, if that is given.
/// @throws Error if an end collides, or time runs out.
PlanAnswer PlanMotion(PosedTask& task, std::optional<double> step, bool save, Random random,
                      Context& context);

/// @throws Error if the motion comes too near to something for either proof.
MotionAnswer CheckMotion(PosedTask& task, bool save);

}  // namespace roadmap::robots
