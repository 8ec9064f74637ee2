#include <cmath>

#include "engine/homotopy/tracking_kernel_body.h"

namespace roadmap {
namespace {

struct Portable {
  using Vector [[gnu::vector_size(16)]] = double;
  static Vector MultiplyAdd(Vector a, Vector b, Vector c) { return a * b + c; }
  static Vector UpperHalf(Vector a) {
    const Vector scaled = a * (0x1p27 + 1);
    return scaled - (scaled - a);
  }
  static Vector ProductError(Vector a, Vector b, Vector ab) {
    const Vector a_high = UpperHalf(a);
    const Vector b_high = UpperHalf(b);
    const Vector a_low = a - a_high;
    const Vector b_low = b - b_high;
    return ((a_high * b_high - ab) + a_high * b_low + a_low * b_high) + a_low * b_low;
  }
  static Vector SquareRoot(Vector a) { return Vector{std::sqrt(a[0]), std::sqrt(a[1])}; }
  static bool AllZero(Vector a) { return a[0] == 0 && a[1] == 0; }
};

}  // namespace

constinit const TrackingKernels kPortableTracking = TrackingKernelsFor<Portable>();

}  // namespace roadmap
