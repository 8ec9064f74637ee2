#include <immintrin.h>

#include "engine/arithmetic/vector_kernels_body.h"

namespace roadmap {
namespace {

struct Avx512 {
  using Register [[gnu::vector_size(64)]] = std::uint64_t;
  static Register Broadcast(Residue x) { return Register(_mm512_set1_epi32(static_cast<int>(x))); }
  static Register Multiply(Register a, Register b) {
    return Register(_mm512_maskz_mul_epu32(0xff, __m512i(a), __m512i(b)));
  }
  using Halves [[gnu::vector_size(64)]] = std::int32_t;
  static Register MultiplySigned(Register a, Register b) {
    return Register(_mm512_maskz_mul_epi32(0xff, __m512i(a), __m512i(b)));
  }
  static bool IsZero(Register a) { return _mm512_test_epi64_mask(__m512i(a), __m512i(a)) == 0; }
};

}  // namespace

constinit const VectorKernels kAvx512Kernels = KernelBody<Avx512>::Table("AVX-512");

}  // namespace roadmap
