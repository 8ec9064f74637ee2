// A task with a proof of its answer, and its text. docs/robot-proofs.md gives the format and says
// why each kind of proof is one. The doubles in it are only witnesses: any others that pass the
// check would do.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/answers/answers.h"
#include "engine/answers/robot_model.h"

namespace roadmap::robots {

using Witness = std::array<double, 3>;

/// A direction, in the second solid's own frame, in which the first lies beyond it all along a part
/// of a segment. Solids are numbered through the links, the attached objects and the others.
struct Plane {
  std::size_t segment = 0;
  std::size_t first = 0;
  std::size_t second = 0;
  double from = 0;
  double to = 0;
  Witness direction = {};
};

struct VertexMean {
  std::array<std::size_t, 4> vertices = {};
  std::array<double, 4> weights = {};
};

/// A box in a hull, with a point of the hull at each corner. Bit i of a corner's number is set if
/// its coordinate i is high.
struct InnerBox {
  Witness middle = {};
  Witness half = {};
  std::array<VertexMean, 8> corners = {};
};

/// A part of a solid: the solid itself or a box in it, or else the largest ball in that about
/// `centre`. Coordinates are the solid's own.
struct Piece {
  std::size_t solid = 0;
  std::optional<InnerBox> box = std::nullopt;
  std::optional<Witness> centre = std::nullopt;
};

enum class Verdict : std::uint8_t { kSplit, kStartSide, kGoalSide, kBlocked };

struct BoxNode {
  Verdict verdict = Verdict::kGoalSide;
  std::uint32_t first = 0;   ///< The coordinate that is halved, or a ball among the pieces.
  std::uint32_t second = 0;  ///< The piece that this ball meets all over the box.
};

/// Boxes that all collide, and that part the start from the goal.
struct Barrier {
  std::vector<Piece> pieces;
  /// The boxes' coordinates are these joints, by their places among those that move. If there are
  /// none, they are those of the first piece's centre, each between -cube and cube.
  std::vector<std::size_t> joints;
  double cube = 0;
  std::vector<BoxNode> boxes;  ///< Each split is followed by its lower half, then by its upper.
};

struct Certificate {
  RobotModel model;
  World world;
  std::string margin;
  std::vector<std::string> moving;
  std::vector<JointValue> held;
  Coordinates start;
  Coordinates goal;

  std::vector<Coordinates> path = {};
  std::string clearance = {};
  std::vector<Plane> planes = {};
  std::optional<Barrier> barrier = std::nullopt;  ///< In place of the path.
};

inline constexpr std::string_view kCertificateHeading = "roadmap robot certificate ";

std::string WriteCertificate(Certificate certificate);
/// @throws Error if the text is not of that form.
Certificate ReadCertificate(std::string_view text);

}  // namespace roadmap::robots
