// A robot's messages as the engine's values, and the engine's answers as messages.
#pragma once

#include <cstdint>

#include "engine/api/robot.h"
#include "roadmap/v1/roadmap.pb.h"

namespace roadmap::server {

/// These throw an `Error` for a list of the wrong length, or a kind that is not set or not known.
robots::RobotModel ModelOf(const v1::RobotModel& message);
robots::World WorldOf(const v1::World& message);
robots::Request RequestOf(const v1::RobotTask& task);
robots::Motion MotionOf(const v1::RobotTask& task);

v1::Answer MessageOf(const robots::PlanAnswer& answer, std::uint64_t seed);
v1::Answer MessageOf(const robots::MotionAnswer& answer, std::uint64_t seed);
v1::Answer MessageOf(const robots::CertificateAnswer& answer);

}  // namespace roadmap::server
