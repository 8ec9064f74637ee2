// The order in which `auto` tries the methods, and how much work each may do.
//
// *Algebra* (descent, and gluing where the set is singular) pays for every complex critical point,
// and cannot be stopped part way and still give one output for one seed. *Subdivision* (cells) pays
// for the real geometry, counts its work, and never ends on some sets. So subdivision gets a *turn*
// whose effort follows the forecast for algebra, and another if algebra does not apply:
//
//     a torus                    descent, gluing, cells for 3 s
//     20 discs in a square       cells for 2.4 s, descent, cells for 3 s, gluing, cells for 3 s
//     2,000 discs                cells
//
// Seconds are of counted work. docs/benchmarks.md has the times that the constants come from.
#pragma once

#include <optional>
#include <vector>

#include "engine/method/method.h"

namespace roadmap {

struct Turn {
  Method name;  ///< Method::kCells for subdivision.
  const FactorMethod* method;
  std::optional<double> effort = {};

  bool subdivides() const { return name == Method::kCells; }
};

/// These two order the candidates, which have no efforts yet.
std::vector<Turn> TurnsToSolve(const Factor& factor, const std::vector<Turn>& candidates);
std::vector<Turn> TurnsToJoinAtOnce(const Factor& factor, const std::vector<Turn>& candidates);

}  // namespace roadmap
