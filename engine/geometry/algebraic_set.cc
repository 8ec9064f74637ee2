#include "engine/geometry/algebraic_set.h"

#include <algorithm>
#include <string>
#include <utility>

#include "engine/certify/slabs.h"
#include "engine/geometry/real_locus.h"
#include "engine/polynomials/jacobian.h"
#include "engine/runtime/error.h"
#include "engine/solve/guard.h"

namespace roadmap {
namespace {

Error OutsideHypotheses(std::size_t equations, std::size_t codimension) {
  if (equations > codimension) {
    return {ErrorKind::kUnsupported, "NOT_A_COMPLETE_INTERSECTION",
            "the set is not a complete intersection: it needs " + std::to_string(equations) +
                " equations but has codimension " + std::to_string(codimension) +
                ", which the roadmap recursion does not take; leave out --method, --strategy and "
                "--fibers"};
  }
  return {ErrorKind::kUnsupported, "INFINITE_SINGULAR_LOCUS",
          "the set has infinitely many real singular points, where the gradients of its equations "
          "are dependent, and the roadmap recursion takes finitely many; leave out --method, "
          "--strategy and --fibers"};
}

}  // namespace

AlgebraicSet::AlgebraicSet(const Polynomials& equations, std::size_t variables,
                           const SolverSetting& setting)
    : variables_(variables) {
  for (const Polynomial& equation : equations) {
    setting.context.Checkpoint();
    if (!equation.IsZero()) equations_.push_back(equation.SquarefreePart().Primitive());
  }
  const int complex_dimension = DimensionOf(Meet({}), setting);
  if (complex_dimension <= 0) {
    singular_points_ = SolveGeneric(Meet({}), setting, "the points of a finite set").real;
    return;
  }
  const std::size_t codimension = variables - complex_dimension;
  DropRedundantEquations(codimension, setting);
  Polynomials minors;
  if (equations_.size() < variables) {
    minors = DependentGradients(equations_, variables, setting.context);
  }
  if (!minors.empty()) dimension_ = variables - equations_.size();
  program_.emplace(equations_, variables);

  const System singular_locus = Meet(minors);
  if (std::optional<Solutions> finite = Solve(singular_locus, setting)) {
    singular_points_ = std::move(finite->real);
    return;
  }
  std::optional<std::vector<AlgebraicPointPtr>> real = RealPointsIfFinite(singular_locus, setting);
  if (!real) throw OutsideHypotheses(equations_.size(), codimension);
  singular_points_ = std::move(*real);
  guard_ = std::make_shared<const Guard>(DrawGuard(minors, setting));
}

void AlgebraicSet::DropRedundantEquations(std::size_t codimension, const SolverSetting& setting) {
  if (equations_.size() == codimension) return;
  std::ranges::stable_sort(equations_, {}, &Polynomial::Degree);
  const std::vector<Exponents> leading = LeadingMonomials(Meet({}), setting);
  for (auto i = std::ssize(equations_); i-- > 0 && equations_.size() > codimension;) {
    Polynomials others = equations_;
    others.erase(others.begin() + i);
    if (LeadingMonomials({others, variables_}, setting) == leading) equations_ = std::move(others);
  }
}

System AlgebraicSet::Meet(const Polynomials& more, std::size_t unknowns) const {
  const System system{Joined(equations_, more), unknowns};
  return guard_ ? system.WhereNonzero(guard_) : system;
}

bool AlgebraicSet::IsOneSheetNear(const Box& centre, const Float& radius) const {
  return dimension_ > 0 &&
         IsOneCellNear(*program_, equations_.size(), centre, radius, WorkingPrecision::Bits());
}

}  // namespace roadmap
