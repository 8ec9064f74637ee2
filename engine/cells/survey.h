// The two bounds on the number of components.
//
// A *class* is a set of solid leaves that are joined as neighbours or by links, so it lies in one
// component, and every component has a class with a peak. A *flood* is a set of wet leaves that are
// joined as neighbours, so no component meets two. When each flood has at most one class with a
// peak, those floods are the components.
#pragma once

#include <optional>
#include <vector>

#include "engine/cells/classes.h"
#include "engine/subdivision/refiner.h"

namespace roadmap::cells {

struct Survey {
  /// Links whose ends are no longer in solid leaves are dropped. Without a context it cannot be
  /// interrupted, and takes one thread.
  Survey(Subdivision& subdivision, Context* context);

  Classes classes;  ///< Those with a peak or a contact are marked.
  Classes floods;
};

/// How many turns an angle lies beyond the root's side.
double TurnsBeyond(const Side& root, double angle);

/// The solid leaf that is proved to hold the point, up to whole turns.
std::optional<Index> SolidLeafAt(const Tree& tree, Sieve& sieve, const Point& point);

/// For each contact in the set, joins its leaves.
void JoinContactLeaves(const Subdivision& subdivision, Classes& classes);

}  // namespace roadmap::cells
