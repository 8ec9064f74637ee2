// A robot in its world with the joints chosen: what planning and checking a motion share.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/answers/robot_answers.h"
#include "engine/robot/mechanism.h"
#include "engine/robot/sweeper.h"
#include "engine/robot_task/certificate.h"

namespace roadmap::robots {

/// The joints and their values, as a request or a motion gives them.
struct Choice {
  Setting setting;
  std::vector<Coordinates> points;  ///< The two ends, or the motion.
  std::vector<std::string> warnings;
};

/// @throws Error if a joint is unknown, lacks a value, or is past a limit.
Choice ChooseJoints(const Mechanism& mechanism, const Request& request);
Choice ChooseJoints(const Mechanism& mechanism, const Motion& motion);

class PosedTask {
 public:
  PosedTask(const Mechanism& robot, const World& surroundings, Choice chosen,
            const Context& context);
  PosedTask(const PosedTask&) = delete;
  PosedTask& operator=(const PosedTask&) = delete;

  /// Proves a path free. Returns nothing if it fails, and otherwise a bound on all distances, which
  /// is empty if there is no pair. The proof goes into `certificate`, if that is set.
  std::optional<std::string> ProveFree(const Path& path, Certificate* certificate);
  /// The task, with no proof yet.
  Certificate Statement() const;
  /// An estimate of how far the pair is inside the margin.
  double Depth(const State& state, const Contact& contact) const;

  const Mechanism& mechanism;
  const World& world;
  const Choice choice;
  const NamedRig named;
  const Rig& rig = named.rig;
  const PairTests tests;
  Sweeper sweeper;
  Path points;  ///< Those of `choice`, rounded.
};

}  // namespace roadmap::robots
