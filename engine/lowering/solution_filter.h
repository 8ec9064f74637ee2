// Decides, exactly, which solutions of some equations satisfy a formula.
//
// Enclosures prove each sign that is not zero, and the caller's algebra proves the zeros. An angle
// with limits is known at first only on its circle, and gives a solution for each turn that fits.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "engine/answers/answers.h"
#include "engine/formula/formula.h"
#include "engine/formula/interval.h"
#include "engine/geometry/axes.h"
#include "engine/solve/algebraic_point.h"

namespace roadmap {

/// Whether an atom that is smaller than 2⁻¹⁰⁰ at the point is zero there. Nothing if it cannot say.
using ZeroTest = std::function<std::optional<bool>(const AlgebraicPoint& point, std::size_t atom)>;

class SolutionFilter {
 public:
  /// `scales` are as for `Lift`. The formula must outlive it.
  SolutionFilter(const Formula& formula, Axes axes, std::vector<slong> scales, Context& context);

  /// Keeps the points that satisfy the formula and none of the `excluded` clauses. The atoms in
  /// `zeros` vanish at all of them. Returns the atoms that the test could not decide, and then
  /// keeps none.
  Indices Add(const std::vector<AlgebraicPointPtr>& points, const Indices& zeros,
              const std::vector<Clause>& excluded, const ZeroTest& is_zero);

  /// Those that were kept, in lexicographic order, with digits enough to tell them apart and to
  /// keep the signs that put them in the set.
  std::vector<Coordinates> Texts() const;

 private:
  struct Kept {
    PointPtr point;   ///< On the axes, with its angles in radians.
    Indices nonzero;  ///< Atoms.
  };

  std::vector<PointPtr> TurnsOf(const AlgebraicPointPtr& point) const;

  const Formula& formula_;
  Axes axes_;
  std::vector<slong> scales_;
  Context& context_;
  std::optional<std::vector<Interval>> bounds_;
  std::vector<Kept> kept_;
};

}  // namespace roadmap
