// Ways to reach every isolated solution of a square system by homotopy, and the choice among them.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "engine/homotopy/linear_products.h"

namespace roadmap {

/// The largest total degree of a term in the variables of `group`.
std::size_t DegreeIn(const std::vector<Term>& terms, const Indices& group);

struct StartSystem {
  double paths;  ///< A bound on the number of isolated solutions.
  double cost;   ///< In paths of the total-degree homotopy.
  /// Draws the start system and returns the ends of its paths. `target` is the system's program.
  std::function<std::vector<PathPoint>(const MonomialProgram& target, const Tracker& tracker,
                                       Random& random)>
      find;
  /// Whether as many simple solutions as `paths` leave room for no other, isolated or not. That is
  /// so if the bound also holds with ε·(z - P) added, one unknown z to each equation, for any P.
  /// For a further solution P would then become a simple one, while the others persist.
  bool is_conclusive = true;
};

/// x_i^(d_i) = 1, with Bézout's number of paths.
StartSystem TotalDegreeStart(const TermLists& system);

/// The applicable start system of least predicted cost. @pre No equation is constant.
StartSystem CheapestStart(const TermLists& system, const Context& context);

}  // namespace roadmap
