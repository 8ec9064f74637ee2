#include "engine/arithmetic/prime_field.h"

#include "engine/arithmetic/flint.h"

namespace roadmap {

const std::vector<const VectorKernels*>& SupportedKernels() {
  static const std::vector<const VectorKernels*> kSupported = [] {
    std::vector<const VectorKernels*> kernels = {&kPortableKernels};
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) kernels.push_back(&kAvx2Kernels);
    if (__builtin_cpu_supports("avx512f")) kernels.push_back(&kAvx512Kernels);
#endif
    return kernels;
  }();
  return kSupported;
}

PrimeField::PrimeField(std::uint32_t prime, const VectorKernels& kernels)
    : constants_{prime, 0, 0, 0, 0}, kernels_(&kernels) {
  // Newton's iteration doubles the three correct bits of p as its own inverse.
  std::uint32_t inverse = prime;
  for (int i = 0; i < 4; ++i) inverse *= 2 - prime * inverse;
  constants_.minus_inverse = -inverse;
  const auto radix = static_cast<Residue>((std::uint64_t{1} << 32) % prime);
  constants_.radix_cubed = Multiply(Multiply(radix, radix), radix);
  constants_.radix = Balanced(radix);
  constants_.radix_squared = Balanced(Multiply(radix, radix));
}

Residue PrimeField::Invert(Residue a) const { return static_cast<Residue>(n_invmod(a, prime())); }

}  // namespace roadmap
