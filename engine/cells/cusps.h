// The way out of a cusp, for a point so near a contact that doubles do not see the cusp.
#pragma once

#include <optional>
#include <vector>

#include "engine/subdivision/refiner.h"

namespace roadmap::cells {

/// A polyline in the set, from within `from` to a point of doubles near the contact's sphere. In
/// Arb it doubles the distance to the centre, moves to the middle between the surfaces, and proves
/// that none of them changes sign. The list leaves out both ends.
struct WayOut {
  std::vector<std::vector<Rational>> between;
  Point end;
};
std::optional<WayOut> LeaveCusp(const Tree& tree, Sieve& sieve, const std::vector<Range>& from,
                                const Contact& contact);

}  // namespace roadmap::cells
