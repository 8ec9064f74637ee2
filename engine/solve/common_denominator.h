// The common denominator of a few rationals from their residues, with a shorter modulus than any
// one of them needs.
//
// A fraction with h bits above and below takes a modulus M of 2h bits. But k fractions n_i/d make
// (d, n_1, ..., n_k) a vector of the lattice {n_i ≡ d·a_i mod M}, and its shortest as soon as M has
// (1 + 1/k)·h bits. The coefficients of a parametrization are mostly such fractions, so this saves
// up to half of the primes. The lattice is kept reduced while primes are added.
#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "engine/arithmetic/matrix.h"
#include "engine/solve/lifting.h"

namespace roadmap {

class CommonDenominator {
 public:
  /// For the first `count` values of each image.
  explicit CommonDenominator(std::size_t count);

  /// Their least common denominator, if the images single it out. The last two take no part in the
  /// search, and must confirm it. @pre The images of the last call come first.
  std::optional<Integer> From(std::span<const ModularImage> images);

 private:
  /// Passes to the vectors that also fit these images. An unlucky prime can make that fail.
  bool Restrict(std::span<const ModularImage> images);

  Matrix<Integer> basis_;  ///< Empty after a failure.
  std::size_t used_ = 0;
};

}  // namespace roadmap
