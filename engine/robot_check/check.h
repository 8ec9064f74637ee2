// The second proof of a certificate: in Arb's balls, from the task's exact numbers, and with none
// of the planner's geometry or search. Each function throws an `Error` if the proof fails.
#pragma once

#include "engine/answers/robot_answers.h"
#include "engine/arithmetic/flint.h"
#include "engine/robot_task/certificate.h"
#include "engine/runtime/context.h"

namespace roadmap::robots::check {

class EnclosedRobot;

CertificateAnswer Verify(const Certificate& certificate, Context& context);

/// Halves each segment until a plane parts each pair all along each stretch, by more than the
/// clearance that is claimed.
void VerifyPath(const Certificate& certificate, const EnclosedRobot& robot, Context& context,
                CertificateAnswer& answer);

/// Shows that each blocked box collides, that no box on the start's side has a face in common with
/// one on the goal's, and that neither end is on the other's side.
void VerifyBarrier(const Certificate& certificate, const EnclosedRobot& robot, Context& context,
                   CertificateAnswer& answer);

/// Rounding errors grow along a chain of joints, by less than a bit or two for each.
inline slong PrecisionFor(const Certificate& certificate) {
  return 64 * (2 + static_cast<slong>(certificate.model.joints.size()) / 32);
}

}  // namespace roadmap::robots::check
