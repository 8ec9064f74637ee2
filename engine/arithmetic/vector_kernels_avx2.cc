#include <immintrin.h>

#include "engine/arithmetic/vector_kernels_body.h"

namespace roadmap {
namespace {

struct Avx2 {
  using Register [[gnu::vector_size(32)]] = std::uint64_t;
  static Register Broadcast(Residue x) { return Register(_mm256_set1_epi32(static_cast<int>(x))); }
  static Register Multiply(Register a, Register b) {
    return Register(_mm256_mul_epu32(__m256i(a), __m256i(b)));
  }
  using Halves [[gnu::vector_size(32)]] = std::int32_t;
  static Register MultiplySigned(Register a, Register b) {
    return Register(_mm256_mul_epi32(__m256i(a), __m256i(b)));
  }
  static bool IsZero(Register a) { return _mm256_testz_si256(__m256i(a), __m256i(a)) != 0; }
};

}  // namespace

constinit const VectorKernels kAvx2Kernels = KernelBody<Avx2>::Table("AVX2");

}  // namespace roadmap
