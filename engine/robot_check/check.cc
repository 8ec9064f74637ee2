#include "engine/robot_check/check.h"

#include "engine/robot_check/enclosed_robot.h"

namespace roadmap::robots::check {

CertificateAnswer Verify(const Certificate& certificate, Context& context) {
  const WorkingPrecision precision(PrecisionFor(certificate));
  const EnclosedRobot robot(certificate);
  CertificateAnswer answer;
  (certificate.barrier ? VerifyBarrier : VerifyPath)(certificate, robot, context, answer);
  answer.variables = certificate.moving;
  answer.certainty = Certainty::kProved;
  answer.robot = certificate.model.name;
  answer.start = certificate.start;
  answer.goal = certificate.goal;
  return answer;
}

}  // namespace roadmap::robots::check
