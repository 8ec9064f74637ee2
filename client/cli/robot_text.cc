#include "client/cli/robot_text.h"

#include "client/cli/text.h"

namespace roadmap::cli {
namespace {

using NamePairs = google::protobuf::RepeatedPtrField<v1::NamePair>;

constexpr const char* kOnlyForHulls =
    "this holds for the meshes' convex hulls, and the meshes themselves might pass\n";

void PrintClearance(const std::string& clearance, std::ostream& out) {
  if (!clearance.empty()) out << "clearance all along it: at least " << clearance << " m\n";
}

void PrintBlockers(const NamePairs& blockers, bool only_for_hulls, std::ostream& out) {
  if (!blockers.empty()) out << "these collisions alone bar the way:\n";
  for (const v1::NamePair& pair : blockers)
    out << "  " << pair.first() << " with " << pair.second() << '\n';
  if (only_for_hulls) out << kOnlyForHulls;
}

void PrintJointValues(const std::string& label,
                      const google::protobuf::RepeatedPtrField<v1::JointValue>& values,
                      std::ostream& out) {
  for (int i = 0; i < values.size(); ++i)
    out << (i == 0 ? label + ": " : ", ") << values[i].joint() << '=' << values[i].value();
  if (!values.empty()) out << '\n';
}

void PrintPlan(const v1::PlanResult& plan, std::ostream& out) {
  PrintBlockers(plan.blockers(), plan.only_for_hulls(), out);
  PrintClearance(plan.clearance(), out);
  if (plan.connected()) out << "its points " << Tuple(plan.variables()) << ":\n";
  for (const v1::Point& point : plan.path()) out << "  " << Tuple(point.coordinates()) << '\n';
  PrintJointValues("held still", plan.held(), out);
}

void PrintCheck(const v1::CheckResult& check, std::ostream& out) {
  PrintClearance(check.clearance(), out);
  if (check.free()) return;
  const v1::Collision& collision = check.collision();
  out << "at " << collision.fraction() << " of the way from point " << collision.segment() + 1
      << " to the next, where\n"
      << Tuple(check.variables()) << " = " << Tuple(collision.state().coordinates()) << '\n';
  if (check.only_for_hulls()) out << kOnlyForHulls;
}

}  // namespace

std::string HeadlineOf(const v1::Answer& answer) {
  if (answer.has_certificate()) {
    const v1::CertificateResult& proof = answer.certificate();
    return "verified: " + (proof.connected()
                               ? "a motion of " + Count(proof.segments(), "straight segment") +
                                     " is free of collisions"
                               : "no motion is free of collisions");
  }
  if (answer.has_check()) {
    const v1::CheckResult& check = answer.check();
    if (check.free()) return "free: the motion, of length " + check.length() + ", hits nothing";
    return "collides: " + check.collision().pair().first() + " with " +
           check.collision().pair().second();
  }
  const v1::PlanResult& plan = answer.plan();
  if (!plan.connected()) return "not connected: no motion is free of collisions";
  return "connected: a motion of " + Count(plan.path_size() - 1, "straight segment") +
         " and length " + plan.length();
}

void PrintRobotAnswer(const v1::Answer& answer, std::ostream& out) {
  out << HeadlineOf(answer) << '\n';
  if (answer.has_certificate()) {
    const v1::CertificateResult& proof = answer.certificate();
    out << "for " << (proof.robot().empty() ? "the joints" : proof.robot()) << ' '
        << Tuple(proof.variables()) << "\n  from " << Tuple(proof.start().coordinates())
        << "\n  to " << Tuple(proof.goal().coordinates()) << '\n';
    PrintBlockers(proof.blockers(), proof.only_for_hulls(), out);
    return;
  }
  answer.has_plan() ? PrintPlan(answer.plan(), out) : PrintCheck(answer.check(), out);
  const v1::Certainty certainty =
      answer.has_plan() ? answer.plan().certainty() : answer.check().certainty();
  out << "certainty: " << (certainty == v1::CERTAINTY_PROVED ? "proved" : "Monte Carlo")
      << ", seed " << (answer.has_plan() ? answer.plan().seed() : answer.check().seed()) << '\n';
}

void PrintRobotTask(const v1::RobotTask& task, std::ostream& out) {
  const v1::RobotModel& robot = task.robot();
  std::size_t shapes = 0;
  for (const v1::Link& link : robot.links()) shapes += link.shapes_size();
  out << "robot " << robot.name() << ": " << Count(robot.links_size(), "link") << " with "
      << Count(shapes, "collision shape") << '\n';
  for (const v1::Joint& joint : robot.joints()) {
    if (joint.kind() == v1::JOINT_KIND_FIXED) continue;
    out << "  " << joint.name()
        << (joint.kind() == v1::JOINT_KIND_PRISMATIC ? " slides" : " turns");
    if (joint.has_mimic()) {
      out << " with " << joint.mimic().joint() << '\n';
    } else if (joint.kind() == v1::JOINT_KIND_CONTINUOUS) {
      out << " without limits\n";
    } else {
      out << " from " << joint.lower() << " to " << joint.upper() << '\n';
    }
  }
  const v1::World& world = task.world();
  out << "world: " << Count(world.objects_size() + world.attached_size(), "object") << '\n';
  for (const v1::WorldObject& object : world.objects())
    out << "  " << object.name() << ", of " << Count(object.shapes_size(), "shape") << '\n';
  for (const v1::AttachedObject& held : world.attached())
    out << "  " << held.object().name() << ", attached to " << held.link() << '\n';
  out << "exempt: " << Count(robot.exempt_size(), "pair") << " by the SRDF, and "
      << world.exempt_size() << " by the world and --allow\n";
  PrintJointValues("start", task.request().start(), out);
  PrintJointValues("goal", task.request().goal(), out);
  PrintJointValues("held still", task.locked(), out);
}

}  // namespace roadmap::cli
