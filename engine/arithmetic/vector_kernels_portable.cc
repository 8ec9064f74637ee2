#include "engine/arithmetic/vector_kernels_body.h"

namespace roadmap {
namespace {

struct Portable {
  using Register = std::uint64_t;
  static Register Broadcast(Residue x) { return x; }
  static Register Multiply(Register a, Register b) { return (a & 0xffffffff) * (b & 0xffffffff); }
  using Halves [[gnu::vector_size(8)]] = std::int32_t;
  static Register MultiplySigned(Register a, Register b) {
    return static_cast<Register>(std::int64_t{static_cast<std::int32_t>(a)} *
                                 static_cast<std::int32_t>(b));
  }
  static bool IsZero(Register a) { return a == 0; }
};

}  // namespace

constinit const VectorKernels kPortableKernels = KernelBody<Portable>::Table("portable");

}  // namespace roadmap
