#include <immintrin.h>

#include "engine/homotopy/tracking_kernel_body.h"

namespace roadmap {
namespace {

struct Avx2 {
  using Vector [[gnu::vector_size(32)]] = double;
  static Vector MultiplyAdd(Vector a, Vector b, Vector c) { return _mm256_fmadd_pd(a, b, c); }
  static Vector ProductError(Vector a, Vector b, Vector ab) { return _mm256_fmsub_pd(a, b, ab); }
  static Vector SquareRoot(Vector a) { return _mm256_sqrt_pd(a); }
  static bool AllZero(Vector a) {
    return _mm256_movemask_pd(_mm256_cmp_pd(a, Vector{}, _CMP_NEQ_UQ)) == 0;
  }
};

}  // namespace

constinit const TrackingKernels kAvx2Tracking = TrackingKernelsFor<Avx2>();

}  // namespace roadmap
