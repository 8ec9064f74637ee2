// A real algebraic set that meets the engine's hypotheses.
//
// Once repeated factors and redundant equations are dropped, a point is singular if the gradients
// of the c equations are dependent there. The set is accepted if it has finitely many real singular
// points; away from them it is a manifold of dimension n - c. This is assumption (A) of Prébet,
// Safey El Din and Schost, "Computing roadmaps in unbounded smooth real algebraic sets II", asked
// of the real points only.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "engine/arithmetic/matrix.h"
#include "engine/certify/taylor_models.h"
#include "engine/solve/finite_solver.h"

namespace roadmap {

class AlgebraicSet {
 public:
  /// @throws Error of kind kUnsupported, naming the hypothesis that fails.
  AlgebraicSet(const Polynomials& equations, std::size_t variables, const SolverSetting& setting);

  std::size_t variables() const { return variables_; }
  const Polynomials& equations() const { return equations_; }
  /// 0 if `singular_points()` are known to be all of the real points.
  std::size_t dimension() const { return dimension_; }
  const std::vector<AlgebraicPointPtr>& singular_points() const { return singular_points_; }

  /// The set's equations and `more`, in `unknowns` ≥ n variables. If the complex singular locus is
  /// infinite it is removed, for it would otherwise be part of every polar variety.
  System Meet(const Polynomials& more, std::size_t unknowns) const;
  System Meet(const Polynomials& more) const { return Meet(more, variables_); }
  bool RemovesSingularPoints() const { return guard_ != nullptr; }

  /// `IsOneCellNear` for its equations, at the working precision.
  bool IsOneSheetNear(const Box& centre, const Float& radius) const;

 private:
  void DropRedundantEquations(std::size_t codimension, const SolverSetting& setting);

  std::size_t variables_;
  Polynomials equations_;
  std::optional<MonomialProgram> program_;
  std::size_t dimension_ = 0;
  std::vector<AlgebraicPointPtr> singular_points_;
  std::shared_ptr<const Guard> guard_;  ///< Of the minors. Each solver checks it for its system.
};

}  // namespace roadmap
