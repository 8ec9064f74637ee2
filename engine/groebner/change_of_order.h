// From a Gröbner basis to a parametrization of its zeros, modulo a prime.
//
// For a random functional ℓ on the quotient algebra, the series Σ ℓ(x_i·T^k)/Z^(k+1) are fractions
// N_i/μ, where μ is the minimal polynomial of T. At a root of μ, x_i = N_i/N_1. With multiple zeros
// this still holds for a generic T, modulo the squarefree part q of μ, and so gives the radical.
// See Faugère and Mou, "Sparse FGLM algorithms", and Bostan, Salvy and Schost, "Fast algorithms for
// zero-dimensional polynomial systems using duality".
//
// Each term of the series costs a product of a matrix and a vector. One series needs 2·deg μ terms
// to give μ, but each product yields a term of many series, and a few together need far fewer.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/arithmetic/prime_field.h"
#include "engine/arithmetic/univariate.h"
#include "engine/groebner/quotient_algebra.h"
#include "engine/runtime/random.h"

namespace roadmap {

/// The points x_i = v_i(T)/q'(T) at the roots of the monic polynomial q.
struct ModularParametrization {
  ModularPolynomial q;
  std::vector<ModularPolynomial> v;
};

/// T is the last variable of the ring, and the x_i are the `count` variables just before it.
class ChangeOfOrder {
 public:
  /// Converts `basis` and remembers how. Returns nothing if T fails to separate the points (x_i).
  static std::optional<std::pair<ChangeOfOrder, ModularParametrization>> Learn(
      GroebnerBasis& basis, std::size_t count, const PrimeField& field, Random random,
      const Context& context);

  /// Converts a replay of the same basis. Returns nothing if the degrees come out otherwise.
  std::optional<ModularParametrization> Replay(const Residues& pool, const PrimeField& field,
                                               Random random, const Context& context) const;

  std::size_t degree() const { return degree_; }
  /// Whether there are as many points as the quotient has dimensions, so that each is simple.
  bool all_simple() const { return degree_ == times_t_.dimension; }
  /// Of T in the quotient algebra, at the prime of `Learn`.
  const ModularPolynomial& minimal_polynomial() const { return *minimal_; }

 private:
  struct Fractions;

  /// With so many terms of the series that are to give μ.
  Fractions Expand(const Residues& pool, std::size_t terms, const PrimeField& field, Random& random,
                   const Context& context) const;

  NormalFormPlan times_t_;
  NormalFormPlan coordinates_;
  std::optional<ModularPolynomial> minimal_;
  std::size_t minimal_degree_ = 0;
  std::size_t degree_ = 0;
  std::size_t terms_ = 0;  ///< That a replay takes.
};

/// What a basis tells of its zeros.
struct Conversion {
  std::vector<Exponents> leading;
  int dimension = -1;
  /// From `ChangeOfOrder::Learn`. Both are set if the dimension is 0 and T separates the points.
  std::optional<ChangeOfOrder> change = std::nullopt;
  std::optional<ModularParametrization> points = std::nullopt;
};

Conversion Convert(GroebnerBasis& basis, std::size_t count, const PrimeField& field, Random random,
                   const Context& context);

}  // namespace roadmap
