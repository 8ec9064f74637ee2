// A path of a layered set (layers.h), above a path of its base.
#pragma once

#include <optional>
#include <vector>

#include "engine/structure/layers.h"

namespace roadmap::structure {

/// A point of the base's path.
struct Station {
  Place place;
  bool is_straight = false;  ///< The segment from the one before lies in the base.
};

struct LayeredPath {
  std::vector<Place> points;  ///< On the set's axes.
  /// The largest distance between two of them that the base's path allowed no point between, as a
  /// multiple of the step, or 0.
  double excess = 0;
};

/// The first and the last station are the ends, with all their coordinates. Where the base's path
/// is straight, it is halved until the points are within the step.
LayeredPath LiftPath(const Layers& layers, const std::vector<Station>& stations, std::size_t axes,
                     const std::optional<Rational>& step, const Context& context);

}  // namespace roadmap::structure
