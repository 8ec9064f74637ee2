// From images modulo many primes to rationals: Chinese remainders and rational reconstruction.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "engine/arithmetic/prime_field.h"
#include "engine/arithmetic/rational.h"
#include "engine/runtime/context.h"
#include "engine/solve/primes.h"

namespace roadmap {

struct ModularImage {
  std::uint32_t prime = 0;
  std::vector<Residue> values;
};

/// Rationals with a common positive denominator.
struct ScaledIntegers {
  std::vector<Integer> numerators;
  Integer denominator = 1;
};

/// Whether the rationals have this image.
bool Agrees(const ScaledIntegers& lifted, const ModularImage& witness);

/// The rationals that have these residues, if the modulus is long enough to single them out.
std::optional<ScaledIntegers> RationalsFrom(const std::vector<Integer>& residues,
                                            const Integer& modulus, Context& context);

/// The true image modulo a prime, or nothing if the prime is bad. Called from several threads.
using ImageFunction = std::function<std::optional<std::vector<Residue>>(std::uint32_t prime)>;

/// The rationals that have these images. Primes are added until a reconstruction agrees with
/// `witness`, whose prime takes no part in it. It is fastest when denominators are shared and the
/// early values are the short ones.
ScaledIntegers LiftToRationals(const ImageFunction& image, const ModularImage& witness,
                               PrimeSource& primes, Context& context);

}  // namespace roadmap
