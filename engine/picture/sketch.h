// The backdrop of a picture: a region's slices along a grid, and the edges where it meets its
// walls. They are traced in doubles from random starts, so a small piece may be missing.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "engine/picture/float_locus.h"

namespace roadmap {

/// The variables that are the cosine and the sine of one angle.
using CircleVariables = std::array<std::size_t, 2>;

struct SketchLine {
  Matrix<double> places;
  std::optional<FloatPoint>
      inside;  ///< One of them that is clear of the walls; nothing on an edge.
};

/// Shows a bounded region whole, and an unbounded one round the `landmarks`. @pre There is one.
std::vector<SketchLine> Sketch(const Region& region, const std::vector<CircleVariables>& angles,
                               Matrix<double> landmarks, const SolverSetting& setting);

}  // namespace roadmap
