// A formula as a union of *pieces*: sets given by polynomial constraints that must all hold, which
// is what the algebraic methods take.
//
//     abs(x) > sqrt(2)     has the pieces     s² = 2, s > 0, x - s > 0     and     s² = 2, s > 0, x
//     + s < 0
//
// All pieces lie in one space, which may have hidden variables, such as s, after the declared ones.
// Dropping these maps the union homeomorphically onto the formula's set.
#pragma once

#include <vector>

#include "engine/formula/formula.h"
#include "engine/geometry/axes.h"
#include "engine/geometry/region.h"
#include "engine/solve/traced_system.h"

namespace roadmap {

using Piece = std::vector<Condition>;

struct Lowered {
  Axes axes;  ///< The declared ones, and then one for each hidden variable.
  std::vector<Piece> pieces = {};
  bool hides_functions = false;  ///< Some hidden variable is no constant.
};

/// @throws Error of kind kUnsupported if the formula is not algebraic, or has too many cases.
Lowered Lower(const Formula& formula, const Axes& axes, const Context& context);

/// Whether no real point meets all the conditions. "Yes" rests on random primes.
bool IsEmpty(const Piece& piece, const Axes& axes, const SolverSetting& setting);

/// If its closed inequalities are dependent, the piece without those that follow from the rest. So
/// y² = x, y ≥ 0, x ≥ 0 loses the last, and becomes a curve with an end, which descent takes.
Piece WithoutIdleBounds(Piece piece, const Axes& axes, const SolverSetting& setting);

Region RegionOf(Piece piece, const Axes& axes);

}  // namespace roadmap
