// Polar varieties and their critical points, by minors.
//
// The polar variety of index i of a variety X, for functions φ_1, ..., φ_i, is where their
// gradients on X are dependent, as they are at its singular points. For generic functions it has
// dimension i - 1. See section 3 of Safey El Din and Schost, "A nearly optimal algorithm for
// deciding connectivity queries in smooth and bounded real algebraic sets". No condition here
// involves the values at which a fiber is cut, so one set of them serves all fibers.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "engine/geometry/algebraic_set.h"

namespace roadmap {

/// The set, or what polar varieties and fibers have made of it, in any order.
class Variety {
 public:
  explicit Variety(const AlgebraicSet& set)
      : variables_(set.variables()), dimension_(set.dimension()), independent_(set.equations()) {}

  std::size_t variables() const { return variables_; }
  std::size_t dimension() const { return dimension_; }

  /// Any fiber of these functions.
  Variety Fiber(const Polynomials& functions) const;
  /// The polar variety whose index is the number of functions.
  Variety Polar(const Polynomials& functions, const Context& context) const;

  /// The equations that the last polar variety added.
  const Polynomials& LastMinors() const { return polar_.back().minors; }
  /// Those of all the polar varieties.
  Polynomials AllMinors() const;
  /// One polynomial for each unit of codimension, of the degrees that cut it out.
  Polynomials Generators(Random& random) const;

  /// Rows that are dependent just on `Polar(functions)`. None if it takes more than one such
  /// matrix.
  Matrix<Polynomial> Gradients(const Polynomials& functions) const;
  /// Equations for where it is singular or `function` is critical. An unlucky draw adds points.
  Polynomials Critical(const Polynomial& function, Random& random, const Context& context) const;
  /// Polynomials that vanish where it is singular and, but for a negligible chance, at no other of
  /// finitely many given points.
  Polynomials Singular(Random& random, const Context& context) const;

 private:
  /// At a smooth point, `codimension` of the minors have independent gradients.
  struct Locus {
    Polynomials minors;
    std::size_t codimension;
  };

  /// All ways to take that many minors of each locus, each after `independent_`. None if they
  /// are more than `most`.
  std::vector<Polynomials> Choices(std::size_t most) const;
  Polynomials Combined(const std::function<std::int64_t()>& weight) const;
  Polynomials Dependent(const std::vector<Polynomials>& choices, const Polynomials& functions,
                        const Context& context) const;

  std::size_t variables_;
  std::size_t dimension_;
  Polynomials independent_;  ///< The set's equations and the fixed functions.
  std::vector<Locus> polar_;
};

/// The real points at which the gradients of the set's equations, of `fixed` and of `function` are
/// dependent, on the zeros of `fixed`. Singular points may or may not be among them. Nothing if the
/// complex ones are infinitely many.
std::optional<std::vector<AlgebraicPointPtr>> CriticalPoints(const AlgebraicSet& set,
                                                             const Polynomials& fixed,
                                                             const Polynomial& function,
                                                             const SolverSetting& setting);

}  // namespace roadmap
