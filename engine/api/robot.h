// The engine's public interface for robots: a motion that is proved free of collisions, or a proof
// that there is none.
//
//     const robots::Robot arm(model);
//     const robots::PlanAnswer answer = arm.Plan(world, {.start = {{"elbow", "0"}},
//                                                        .goal = {{"elbow", "1.5"}}});
//
// Each function throws `Error` and nothing else, never prints, and may be called from several
// threads at once. For one seed the answer is the same on any number of threads. Of `Options`, the
// seed, threads, timeout, stop, limits, step, save and on_progress are read.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/answers/options.h"
#include "engine/answers/robot_answers.h"
#include "engine/answers/robot_model.h"
#include "engine/runtime/error.h"

namespace roadmap::robots {

/// A robot that is checked and ready for any world. Copies share their data.
class Robot {
 public:
  /// @throws Error of kind kBadInput if the links are no tree, or a number or a shape is wrong.
  explicit Robot(RobotModel model, const Options& options = {});

  const RobotModel& model() const;
  /// The joints that are neither fixed nor mimic, parents first. `variables` keep this order.
  const std::vector<std::string>& joints() const;

  /// Without `Options::step`, the path has its corners alone.
  /// @throws Error of kind kBadInput if an end collides (END_IN_COLLISION) or is past a limit
  /// (PAST_LIMIT), and of kind kTimeout if time runs out before either answer is proved.
  PlanAnswer Plan(const World& world, const Request& request, const Options& options = {}) const;

  /// Proves or refutes a motion.
  /// @throws Error of kind kBadInput if a point is past a limit (PAST_LIMIT), and of kind
  /// kUnsupported if it grazes something so closely that neither can be proved (GRAZING).
  MotionAnswer Check(const World& world, const Motion& motion, const Options& options = {}) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

/// Whether the text starts as a robot's certificate does, and not as a saved scene.
bool IsCertificate(std::string_view text);

/// Proves a certificate again, in ball arithmetic and with none of the planner's code.
/// @throws Error of kind kBadInput if it is damaged or proves nothing.
CertificateAnswer VerifyCertificate(std::string_view certificate, const Options& options = {});

}  // namespace roadmap::robots
