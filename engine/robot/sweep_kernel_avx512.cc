#include <immintrin.h>

#include "engine/robot/sweep_kernel_body.h"

namespace roadmap::robots {
namespace {

struct Avx512 {
  using Register [[gnu::vector_size(64)]] = double;
  static Register SquareRoot(Register x) { return _mm512_maskz_sqrt_pd(kAllLanes, x); }
  static unsigned Above(Register a, Register b) { return _mm512_cmp_pd_mask(a, b, _CMP_GT_OQ); }
};

}  // namespace

SweepResult SweepWithAvx512(const SweepTask& task) { return SweepBody<Avx512>::Run(task); }

}  // namespace roadmap::robots
