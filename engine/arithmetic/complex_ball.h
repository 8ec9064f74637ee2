// Complex balls: every operation returns an enclosure of the true result, at the working precision.
#pragma once

#include <complex>

#include "engine/arithmetic/ball.h"

namespace roadmap {

struct ComplexBallTraits {
  using Raw = acb_struct;
  static void Init(Raw* x) { acb_init(x); }
  static void Clear(Raw* x) { acb_clear(x); }
  static void Set(Raw* x, const Raw* y) { acb_set(x, y); }
};

class ComplexBall : public Owned<ComplexBallTraits> {
 public:
  ComplexBall() = default;
  explicit ComplexBall(const Float& real, const Float& imaginary = {}) {
    arb_set_arf(acb_realref(get()), real.get());
    arb_set_arf(acb_imagref(get()), imaginary.get());
  }

  Ball Real() const { return Computed<Ball>(arb_set, acb_realref(get())); }
  Ball Imaginary() const { return Computed<Ball>(arb_set, acb_imagref(get())); }
  ComplexBall Middle() const { return Computed<ComplexBall>(acb_get_mid, get()); }
  ComplexBall RealMiddle() const { return ComplexBall(Real().Middle()); }
  ComplexBall Conjugate() const { return Computed<ComplexBall>(acb_conj, get()); }
  std::complex<double> Approximately() const {
    return {Real().Middle().ToDouble(), Imaginary().Middle().ToDouble()};
  }
  /// Approximate.
  ComplexBall Reciprocal() const {
    return Computed<ComplexBall>(acb_inv, Middle().get(), Bits()).Middle();
  }
  ComplexBall Widened(const Float& radius) const {
    ComplexBall wider = *this;
    arb_add_error_arf(acb_realref(wider.get()), radius.get());
    arb_add_error_arf(acb_imagref(wider.get()), radius.get());
    return wider;
  }
  Float AbsUpper() const { return Computed<Float>(acb_get_abs_ubound_arf, get(), kBoundBits); }
  Float AbsLower() const { return Computed<Float>(acb_get_abs_lbound_arf, get(), kBoundBits); }

  friend ComplexBall operator-(const ComplexBall& a) {
    return Computed<ComplexBall>(acb_neg, a.get());
  }
  friend ComplexBall operator-(const ComplexBall& a, const ComplexBall& b) {
    return Computed<ComplexBall>(acb_sub, a.get(), b.get(), Bits());
  }
  friend ComplexBall operator*(const ComplexBall& a, const ComplexBall& b) {
    return Computed<ComplexBall>(acb_mul, a.get(), b.get(), Bits());
  }
  friend void AddProduct(ComplexBall& sum, const ComplexBall& a, const ComplexBall& b) {
    acb_addmul(sum.get(), a.get(), b.get(), Bits());
  }

 private:
  static constexpr slong kBoundBits = 30;
  static slong Bits() { return WorkingPrecision::Bits(); }
};

}  // namespace roadmap
