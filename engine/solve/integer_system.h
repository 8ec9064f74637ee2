// Equations laid out for reduction modulo many primes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "engine/groebner/f4.h"
#include "engine/polynomials/polynomial.h"
#include "engine/runtime/random.h"

namespace roadmap {

/// A combination of polynomials, which stands for all of them in "is not zero". See guard.h.
struct Guard {
  Polynomials polynomials;
  Polynomial value;
};

/// Equations in x_0, ..., x_(unknowns-1). Any further variable in them is auxiliary: it is solved
/// for and then projected away.
struct System {
  Polynomials equations;
  std::size_t unknowns = 0;
  /// Optional: a square system in the same variables and further ones, such as multipliers, whose
  /// solutions are solutions of `equations`. It lets the numeric route take a system of minors.
  Polynomials cover = {};
  /// Set if an equation is t·guard = 1, for t = x_(guard_variable), and no solver has checked it.
  std::shared_ptr<const Guard> guard = nullptr;
  std::size_t guard_variable = 0;

  /// The unknowns and the auxiliary variables.
  std::size_t AllVariables() const;
  /// What the numeric route follows.
  System CoverOrEquations() const { return {cover.empty() ? equations : cover, unknowns}; }
  /// Whether there is one equation for each variable, and none of them is constant.
  bool IsSquare() const;
  /// The same with more equations.
  System With(const Polynomials& more) const {
    return {Joined(equations, more), unknowns, {}, guard, guard_variable};
  }
  /// The same where the guard's polynomials are not all zero. @pre There is no guard yet.
  System WhereNonzero(std::shared_ptr<const Guard> nonzero) const;
};

/// The ring orders the auxiliary variables first, then the unknowns, then T if there is a form.
class IntegerSystem {
 public:
  /// With a nonempty `form`, a first equation T = form·x is added.
  explicit IntegerSystem(const System& system, std::span<const std::int64_t> form = {});

  const SystemShape& shape() const { return shape_; }
  /// The last entry is the last term of the last equation.
  std::vector<Residue> Reduce(std::uint32_t prime) const;
  /// For primes and other trusted choices: they depend on every term as well as on the seed.
  Random Draws(const Random& seed) const;

 private:
  SystemShape shape_;
  std::vector<Integer> coefficients_;
};

}  // namespace roadmap
