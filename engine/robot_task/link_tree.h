// How a robot's links and joints hang together, by their places in the model. It holds no geometry.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/answers/robot_model.h"

namespace roadmap::robots {

struct LinkTree {
  /// @throws Error if names repeat or are unknown, the links are no tree, or mimics form a circle.
  explicit LinkTree(const RobotModel& model);

  /// @throws Error if there is none of that name.
  std::size_t LinkNamed(const std::string& name) const;
  std::size_t JointNamed(const std::string& name) const;

  std::map<std::string, std::size_t> links;
  std::map<std::string, std::size_t> joints;
  std::size_t root = 0;
  std::vector<std::size_t> order;   ///< The joints, depth first.
  std::vector<std::size_t> parent;  ///< For each joint, a link.
  std::vector<std::size_t> child;
  std::vector<std::optional<std::size_t>> leader;  ///< For each joint, the one that it mimics.
};

/// Whether the joint has a value of its own.
inline bool IsDriven(const Joint& joint) { return joint.kind != JointKind::kFixed && !joint.mimic; }

}  // namespace roadmap::robots
