#include <immintrin.h>

#include "engine/robot/sweep_kernel_body.h"

namespace roadmap::robots {
namespace {

struct Avx2 {
  using Register [[gnu::vector_size(32)]] = double;
  static Register SquareRoot(Register x) { return _mm256_sqrt_pd(x); }
  static unsigned Above(Register a, Register b) {
    return _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_GT_OQ));
  }
};

}  // namespace

SweepResult SweepWithAvx2(const SweepTask& task) { return SweepBody<Avx2>::Run(task); }

}  // namespace roadmap::robots
