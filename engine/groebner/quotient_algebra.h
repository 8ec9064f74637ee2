// The quotient of the polynomial ring by a zero-dimensional ideal, seen through linear functionals.
// A functional is the list of its values on the standard monomials, the monomial 1 first.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "engine/arithmetic/prime_field.h"
#include "engine/groebner/f4.h"

namespace roadmap {

/// How to find the normal forms of a list of monomials, at any prime that follows the same trace.
struct NormalFormPlan {
  /// For each monomial, where its value stands: below `dimension` if it is standard itself, else at
  /// `dimension` plus its row in `matrix`.
  std::vector<std::uint32_t> sources;
  std::size_t dimension = 0;
  MacaulayMatrix matrix;
  std::vector<std::uint32_t> standard_of_column;
};

class QuotientAlgebra {
 public:
  /// @pre The ideal has finitely many zeros, and some.
  /// @throws Error of kind kLimit if they are too many.
  QuotientAlgebra(GroebnerBasis& basis, const Context& context);

  /// The number of zeros, with multiplicity.
  std::size_t dimension() const { return standard_.size(); }

  /// For x_variable·b, as b runs through the standard monomials.
  NormalFormPlan PlanMultiplication(std::size_t variable);
  /// For x_first, ..., x_(first + count - 1).
  NormalFormPlan PlanVariables(std::size_t first, std::size_t count);

 private:
  NormalFormPlan Plan(const std::vector<Monomial>& monomials);

  GroebnerBasis& basis_;
  const Context& context_;
  std::vector<Monomial> standard_;
  std::unordered_map<Monomial, std::uint32_t> index_;
};

/// A plan carried out at one prime.
class NormalForms {
 public:
  NormalForms(const NormalFormPlan& plan, const Residues& pool, const PrimeField& field,
              const Context& context);

  /// Writes the values of `functional` on the plan's monomials. For a multiplication they are again
  /// a functional.
  void Apply(const Residue* functional, Residue* values);
  /// The same on balanced residues. The two lists may be one.
  void ApplyBalanced(const Residue* functional, Residue* values);

 private:
  /// Some of the normal forms, balanced: for each standard monomial, a row of coefficients.
  struct Strip {
    Residues entries;
    std::size_t first = 0;
    std::size_t width = 0;
    std::size_t height = 0;  ///< Further rows are zero, since a normal form has no higher degree.
  };

  const NormalFormPlan& plan_;
  PrimeField field_;
  std::vector<Strip> strips_;
  Residues values_;  ///< The functional, and then its values on the matrix's rows.
};

}  // namespace roadmap
