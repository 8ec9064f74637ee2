// What the engine answers about robots, as plain values. `variables` are the joints that move.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/answers/answers.h"
#include "engine/answers/robot_model.h"

namespace roadmap::robots {

struct PlanAnswer : Answer {
  Connectivity connectivity = Connectivity::kDisconnected;
  /// The straight segments between these points are the motion. A continuous joint makes no jump,
  /// and ends at its goal up to whole turns.
  std::vector<Coordinates> path = {};
  std::string length = {};  ///< Euclidean, in joint space.
  /// All along the path, the shapes of each checked pair are proved to be at least this far apart.
  /// It is empty if there is no path, or no pair to check.
  std::string clearance = {};
  /// If there is no path: pairs whose collisions alone leave none.
  std::vector<NamePair> blockers = {};
  /// The proof that there is no path uses a hull, so the mesh itself might pass.
  bool only_for_hulls = false;
  /// The values of the joints that could move and do not.
  std::vector<JointValue> held = {};
  /// With `Options::save`: the text that `VerifyCertificate` reads. It holds the whole task.
  std::string certificate = {};
};

struct Collision {
  std::size_t segment = 0;  ///< It lies between this point of the motion and the next.
  std::string fraction;     ///< How far along the segment, from 0 to 1.
  Coordinates state;
  NamePair pair;
  std::string depth;  ///< An estimate, at `state`.
};

struct MotionAnswer : Answer {
  /// Set if the motion is proved to collide. It is the first collision that can be proved.
  std::optional<Collision> collision = std::nullopt;
  std::string length = {};
  std::string clearance = {};    ///< As in a `PlanAnswer`, if the motion is proved free.
  bool only_for_hulls = false;   ///< The collision is with a hull.
  std::string certificate = {};  ///< With `Options::save`, if the motion is free.
};

/// What a certificate was found to prove.
struct CertificateAnswer : Answer {
  Connectivity connectivity = Connectivity::kDisconnected;
  std::string robot = {};  ///< Its name.
  Coordinates start = {};
  Coordinates goal = {};
  std::size_t segments = 0;  ///< Of the path.
  std::size_t boxes = 0;     ///< Stretches proved free, or boxes proved to collide.
  std::vector<NamePair> blockers = {};
  bool only_for_hulls = false;
};

}  // namespace roadmap::robots
