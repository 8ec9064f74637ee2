// Berlekamp and Massey's algorithm on the vector kernels.
#pragma once

#include <span>
#include <vector>

#include "engine/arithmetic/prime_field.h"
#include "engine/arithmetic/univariate.h"
#include "engine/runtime/context.h"

namespace roadmap {

/// Σ s_k / T^(k+1) = N(T) / minimal(T), in lowest terms.
struct LinearRecurrence {
  ModularPolynomial minimal;  ///< Monic.
  /// The previous convergent's denominator. Its product with N is a nonzero constant modulo
  /// `minimal`, which saves an extended Euclidean algorithm.
  ModularPolynomial cofactor;

  /// factor·numerators[i]/N modulo q, which divides `minimal` and has positive degree. `own` is N.
  std::vector<ModularPolynomial> Ratios(const std::vector<ModularPolynomial>& numerators,
                                        const ModularPolynomial& own,
                                        const ModularPolynomial& factor, const ModularPolynomial& q,
                                        const PrimeField& field) const;
  /// The same, with each numerator given by its sequence, and N by the first of them. Each has at
  /// least as many terms as `minimal` has roots. @pre The degree of `factor` is below that of q.
  std::vector<ModularPolynomial> RatiosOfSequences(const std::vector<Residues>& sequences,
                                                   const ModularPolynomial& factor,
                                                   const ModularPolynomial& q,
                                                   const PrimeField& field,
                                                   const Context& context) const;
};

/// @pre The sequence satisfies a recurrence of order at most half its length.
LinearRecurrence FindRecurrence(std::span<const Residue> sequence, const PrimeField& field,
                                const Context& context);

/// The shortest recurrence that several sequences of one length satisfy, after Schmidt and
/// Sidorenko, "Multi-sequence linear shift-register synthesis: the varying length case". Of m
/// unrelated sequences, (1 + 1/m)·N terms determine a recurrence of order N, where one needs 2·N.
struct CommonRecurrence {
  ModularPolynomial minimal;  ///< Monic.
  std::size_t terms_used;     ///< The later terms only confirmed it.
};
CommonRecurrence FindCommonRecurrence(const std::vector<Residues>& sequences,
                                      const PrimeField& field, const Context& context);

/// Continues a sequence to `length` terms by a monic recurrence.
void Continue(Residues& sequence, std::size_t length, const ModularPolynomial& minimal,
              const PrimeField& field);

/// N(T), for a sequence that `denominator` annihilates and of which that many terms are given.
ModularPolynomial Numerator(std::span<const Residue> sequence, const ModularPolynomial& denominator,
                            const PrimeField& field);

}  // namespace roadmap
