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
};

/// @pre The sequence satisfies a recurrence of order at most half its length.
LinearRecurrence FindRecurrence(std::span<const Residue> sequence, const PrimeField& field,
                                const Context& context);

/// N(T), for a sequence that `denominator` annihilates and of which that many terms are given.
ModularPolynomial Numerator(std::span<const Residue> sequence, const ModularPolynomial& denominator,
                            const PrimeField& field);

}  // namespace roadmap
