#include "engine/robot/sweep_kernel_body.h"

namespace roadmap::robots {
namespace {

struct Portable {
  using Register [[gnu::vector_size(16)]] = double;
  static Register SquareRoot(Register x) { return Register{std::sqrt(x[0]), std::sqrt(x[1])}; }
  static unsigned Above(Register a, Register b) {
    return (a[0] > b[0] ? 1 : 0) | (a[1] > b[1] ? 2 : 0);
  }
};

}  // namespace

SweepResult SweepPortably(const SweepTask& task) { return SweepBody<Portable>::Run(task); }

}  // namespace roadmap::robots
