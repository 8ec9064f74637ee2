// The real points of a formula whose equations have finitely many solutions.
//
// The equations are lifted to polynomials and solved, once for each choice among those that stand
// under an "or". The solutions at which each hidden root has its right sign are then filtered by
// the whole formula. So its inequalities need not be algebraic: -2.9 < q < 2.9 is no obstacle.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/answers/answers.h"
#include "engine/problem/problem.h"
#include "engine/solve/parametrization.h"
#include "engine/solve/traced_system.h"

namespace roadmap {

struct FormulaSolutions {
  std::vector<Coordinates> real;  ///< In lexicographic order.
  /// The count of the equations' complex solutions, if they are quotients of polynomials whose
  /// coefficients are real algebraic numbers, with each angle on its circle.
  std::optional<std::size_t> complex = {};
  /// If asked for: a finite set in the variables, among whose real points the solutions are.
  std::optional<Parametrization> exact = {};
  std::vector<slong> scales = {};  ///< As for `Lift`, and so for that set.
  bool is_numeric = true;          ///< The numeric route solved every system.
};

/// @pre The problem has no rank condition.
/// @throws Error of kind kUnsupported if an equation is not algebraic, or if the complex solutions
/// are infinitely many even where no strict inequality vanishes.
FormulaSolutions SolveFormula(const Problem& problem, bool wants_exact,
                              const SolverSetting& setting);

}  // namespace roadmap
