// The service's own delays, over loopback to a roadmapd with a store on disk.
#pragma once

#include <string>
#include <vector>

namespace roadmap::testing {

/// Prints the median and the slowest time of a trivial job, and of labels and paths between random
/// points of the problem's stored scene.
void ReportLatency(const std::string& problem, int threads);

/// The same for a robot's plans, as queries and as jobs. `files` are a URDF, any SRDF, and then
/// a world and a request for each task.
void ReportRobotLatency(const std::vector<std::string>& files, int threads);

}  // namespace roadmap::testing
