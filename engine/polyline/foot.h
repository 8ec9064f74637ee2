// A guess at the nearest point of a set, in floating point. It proves nothing.
#pragma once

#include <optional>
#include <vector>

#include "engine/polyline/magnifier.h"

namespace roadmap::polyline {

/// A *foot* is a local minimum of the distance from a point, on the closure of one branch of each
/// "or".
struct Foot {
  Ranges place;                     ///< Each side is one number.
  std::optional<std::size_t> edge;  ///< The line of a strict inequality that is zero there.
  bool is_settled = false;          ///< Else it is on the set, but may be no minimum.
};

/// One for each choice of branches on which the search from `start` succeeds. None if there are too
/// many choices.
std::vector<Foot> FindFeet(Magnifier& magnifier, Clauses clauses, const Ranges& centre,
                           const Ranges& start);

}  // namespace roadmap::polyline
