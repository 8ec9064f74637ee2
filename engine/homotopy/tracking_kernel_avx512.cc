#include <immintrin.h>

#include "engine/homotopy/tracking_kernel_body.h"

namespace roadmap {
namespace {

struct Avx512 {
  using Vector [[gnu::vector_size(64)]] = double;
  static Vector MultiplyAdd(Vector a, Vector b, Vector c) { return _mm512_fmadd_pd(a, b, c); }
  static Vector ProductError(Vector a, Vector b, Vector ab) { return _mm512_fmsub_pd(a, b, ab); }
  static Vector SquareRoot(Vector a) { return _mm512_maskz_sqrt_pd(0xff, a); }
  static bool AllZero(Vector a) { return _mm512_cmp_pd_mask(a, Vector{}, _CMP_NEQ_UQ) == 0; }
};

}  // namespace

constinit const TrackingKernels kAvx512Tracking = TrackingKernelsFor<Avx512>();

}  // namespace roadmap
