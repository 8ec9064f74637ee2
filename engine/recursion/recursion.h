// The roadmap of Prébet, Safey El Din and Schost, "Computing roadmaps in unbounded smooth real
// algebraic sets II": one step along a proper function, unless the set is proved bounded, and then
// the bounded recursion.
//
// There is one recursion. The strategy lays out its stages, and on each real fiber of a stage it
// takes a regular step or a critical one. Each step checks what it needs of the random functions.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/geometry/algebraic_set.h"
#include "engine/recursion/roadmap.h"
#include "engine/runtime/recursion_shape.h"

namespace roadmap {

/// A point that the roadmap must hold: a regular point of the set, or one of its singular points.
struct ControlPoint {
  AlgebraicPointPtr point;
  /// Set in its place if a point on the same sheet will do, that agrees with this one to 64 bits.
  PointPtr approximate = nullptr;

  PointPtr either() const { return point ? point : approximate; }
};

/// What will be read of a roadmap. The answers do not depend on it.
enum class Detail : std::uint8_t {
  kWhole,
  /// Its components and routes. Other processes may then explore the top level's fibers, and of
  /// those curves only the arcs and `original` are set.
  kOutline,
};

struct RoadmapThrough {
  Roadmap roadmap;
  std::vector<PointPtr> control_vertices;  ///< One for each control point.
  RecursionTree tree = {};
};

/// Draws a flag, and another whenever a check fails. Exact control points must be distinct, unless
/// they are one pointer. The set and the setting must outlive the result.
RoadmapThrough ComputeRoadmap(const AlgebraicSet& set, const std::vector<ControlPoint>& controls,
                              const SolverSetting& setting, RecursionShape shape = {},
                              Detail detail = Detail::kWhole);

}  // namespace roadmap
