// Gröbner bases modulo a prime for the degree reverse lexicographic order, after Faugère, "A new
// efficient algorithm for computing Gröbner bases (F4)", with the traces of Traverso, "Gröbner
// trace algorithms".
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "engine/arithmetic/prime_field.h"
#include "engine/groebner/critical_pairs.h"
#include "engine/groebner/macaulay_matrix.h"
#include "engine/groebner/monomial_table.h"
#include "engine/groebner/shared_supports.h"
#include "engine/runtime/context.h"

namespace roadmap {

/// The monomials of a system, in any order within a polynomial. Its coefficients are given apart,
/// as one list in the same order; they may be zero.
struct SystemShape {
  std::size_t variables = 0;
  std::vector<std::vector<Exponents>> polynomials;
};

/// A polynomial modulo a prime. Coefficients may be zero.
using ModularTerms = std::map<Exponents, Residue>;

/// The linear algebra of one run of F4, without the rows that reduced to zero.
class GroebnerTrace {
 public:
  /// Repeats the run on other coefficients or modulo another prime, and returns the pool of the
  /// basis, or nothing if the run takes another course. If the recorded run was unlucky the result
  /// can be wrong, so a trace must be compared once with an independent run.
  std::optional<Residues> Replay(std::span<const Residue> coefficients, const PrimeField& field,
                                 const Context& context) const;

 private:
  friend class GroebnerBasis;

  struct Step {
    MacaulayMatrix matrix;
    std::vector<std::uint32_t> pivots;  ///< The leading column of each element that it finds.
    SharedSupports supports;
  };

  std::vector<Step> steps_;
  std::size_t pool_size_ = 0;
};

class GroebnerBasis {
 public:
  enum class Tracing : std::uint8_t { kOff, kOn };

  GroebnerBasis(const SystemShape& shape, std::span<const Residue> coefficients,
                const PrimeField& field, Tracing tracing, const Context& context)
      : GroebnerBasis(shape, coefficients, field, tracing, context, nullptr) {}
  /// The same basis, with the help of any idle threads.
  GroebnerBasis(const SystemShape& shape, std::span<const Residue> coefficients,
                const PrimeField& field, Tracing tracing, Context& context)
      : GroebnerBasis(shape, coefficients, field, tracing, context, &context) {}
  GroebnerBasis(const GroebnerBasis&) = delete;
  GroebnerBasis& operator=(const GroebnerBasis&) = delete;

  /// The minimal generators of the ideal of leading monomials, sorted.
  std::vector<Exponents> LeadingMonomials() const;
  /// The polynomials that have those leading monomials, without zero coefficients.
  std::vector<ModularTerms> Elements() const;
  /// Whether no leading monomial divides it.
  bool IsStandard(Monomial monomial) const;
  /// A matrix whose row i reduces to the normal form of monomials[i].
  MacaulayMatrix NormalFormMatrix(std::span<const Monomial> monomials, const Context& context);

  MonomialTable& monomials() { return monomials_; }
  /// Every coefficient that a matrix of this basis refers to, balanced.
  const Residues& pool() const { return pool_; }
  GroebnerTrace TakeTrace() { return std::move(trace_); }

 private:
  GroebnerBasis(const SystemShape& shape, std::span<const Residue> coefficients,
                const PrimeField& field, Tracing tracing, const Context& context, Context* threads);

  void AddPairs(std::uint32_t degree, MatrixBuilder& builder);
  void AddReducers(MatrixBuilder& builder);
  /// Reduces the builder's rows and adds what is left of them to the basis.
  void Extend(const MatrixBuilder& builder, const Context& context, Context* threads);

  PrimeField field_;
  Tracing tracing_;
  MonomialTable monomials_;
  CriticalPairs pairs_{monomials_};
  Residues pool_;
  Random random_;  ///< For combinations of rows. It depends on the prime and on every coefficient.
  Supports supports_ = {{}};  ///< The first is empty.
  std::vector<PooledPolynomial> elements_;
  GroebnerTrace trace_;
};

}  // namespace roadmap
