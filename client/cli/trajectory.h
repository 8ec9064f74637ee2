// A plan as a trajectory_msgs/JointTrajectory of ROS 2, in YAML.
//
// A controller that rounded a corner would leave the motion that was proved. So every point has
// zero velocity: the cubic between two such points is then the same for all joints, and stays on
// the straight segment. Its peak speed is 3/2 of its mean.
#pragma once

#include <ostream>

#include "roadmap/v1/roadmap.pb.h"

namespace roadmap::cli {

/// No joint passes its speed in `task`, which is taken to be 1 where none is given.
void PrintTrajectory(const v1::PlanResult& plan, const v1::RobotTask& task, std::ostream& out);

}  // namespace roadmap::cli
