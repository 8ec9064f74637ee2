// Where the cells of a region hold together.
//
// The region's components are the classes of its nodes, where two are joined if one meets the
// closure of the other. A *seam* is an exact point that shows such a meeting. All are found thus:
//
// - Two strata of one locus are closed in the region, with their boundaries, so they meet only
//   where both varieties do. A point of each cell of that intersection is located in both.
// - If the closure of a cell meets a component of its stratum's boundary, then φ is least somewhere
//   on that meeting, since the region's solid walls are its barriers. So a branch of the polar
//   curve ends there (polar_curve.h), where g is the product of any walls that include those
//   through that point.
//
// Side steps and double steps are tried first. A search that could join nothing new is left out,
// and that is often every polar curve. A stratum without equations needs none. Where one of its
// cells ends, it ends along a smooth piece of a wall, from which a side step leads into it; and
// where it only surrounds a part of its boundary, so does a segment in almost any direction.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/gluing/strata.h"
#include "engine/gluing/stratifier.h"

namespace roadmap {

struct Seam {
  /// How the first node reaches the point, which lies in the second. Scene files hold the numbers.
  enum class Kind : std::uint8_t {
    kShared = 0,
    kSideStep = 1,
    kBranch = 2,
    kSegment = 3,
    kDoubleStep = 4
  };

  Kind kind;
  std::array<std::size_t, 2> nodes;
  AlgebraicPointPtr point;
  /// For a branch: the factors of g among the stratum's walls, and the rest of what finds it again.
  Indices walls = {};
  std::vector<Rational> centre = {};  ///< For the later kinds, their direction.
  Float ceiling = {};
  Float room = {};
};

/// As few as join all that is connected. @throws UnluckyDraw
std::vector<Seam> FindSeams(const Region& region, const Strata& strata, Stratifier& stratifier,
                            const SolverSetting& setting);

/// A point of the seam's first node. A curve in the region joins it to the seam's point, and stays
/// within `reach` of that. Null if there is none, as only in an altered scene. @throws UnluckyDraw
PointPtr Approach(const Strata& strata, const Seam& seam, const Float& reach,
                  const SolverSetting& setting);

}  // namespace roadmap
