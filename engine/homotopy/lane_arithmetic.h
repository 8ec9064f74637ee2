// Real and complex numbers with one value in each lane of a vector register.
//
// Everything here is a template on an instruction set that is local to one source file, so no code
// is shared between instruction sets. `Isa` gives the type `Vector`, `MultiplyAdd(a, b, c)`,
// `ProductError(a, b, ab)`, which is exact, `SquareRoot` and `AllZero`.
#pragma once

#include "engine/homotopy/tracking_kernel.h"

namespace roadmap {

template <class Isa>
struct DoubleLanes {
  using Vector = typename Isa::Vector;
  Vector high;

  static DoubleLanes From(Vector value) { return {value}; }
  static DoubleLanes From(TwoDoubles value) { return {value.high - Vector{}}; }
  TwoDoubles Get(int lane) const { return {high[lane], 0}; }
  void Set(int lane, TwoDoubles value) { high[lane] = value.high; }

  friend DoubleLanes operator-(DoubleLanes a) { return {-a.high}; }
  friend DoubleLanes operator+(DoubleLanes a, DoubleLanes b) { return {a.high + b.high}; }
  friend DoubleLanes operator*(DoubleLanes a, DoubleLanes b) { return {a.high * b.high}; }
  friend DoubleLanes MultiplyAdd(DoubleLanes a, DoubleLanes b, DoubleLanes c) {
    return {Isa::MultiplyAdd(a.high, b.high, c.high)};
  }
  friend DoubleLanes Reciprocal(DoubleLanes a) { return {1.0 / a.high}; }
  template <class Mask>
  static DoubleLanes Select(Mask mask, DoubleLanes a, DoubleLanes b) {
    return {mask ? a.high : b.high};
  }
};

/// About 104 bits, after Dekker, "A floating-point technique for extending the available
/// precision".
template <class Isa>
struct DoubleDoubleLanes {
  using Vector = typename Isa::Vector;
  using Self = DoubleDoubleLanes;
  Vector high;
  Vector low;

  static Self From(Vector value) { return {value, Vector{}}; }
  static Self From(TwoDoubles value) { return {value.high - Vector{}, value.low - Vector{}}; }
  TwoDoubles Get(int lane) const { return {high[lane], low[lane]}; }
  void Set(int lane, TwoDoubles value) {
    high[lane] = value.high;
    low[lane] = value.low;
  }

  static Self Normalized(Vector large, Vector small) {
    const Vector sum = large + small;
    return {sum, small - (sum - large)};
  }
  friend Self operator-(Self a) { return {-a.high, -a.low}; }
  friend Self operator+(Self a, Self b) {
    const Vector sum = a.high + b.high;
    const Vector from_b = sum - a.high;
    return Normalized(sum, ((a.high - (sum - from_b)) + (b.high - from_b)) + (a.low + b.low));
  }
  friend Self operator*(Self a, Self b) {
    const Vector product = a.high * b.high;
    const Vector error = Isa::ProductError(a.high, b.high, product);
    return Normalized(product,
                      Isa::MultiplyAdd(a.high, b.low, Isa::MultiplyAdd(a.low, b.high, error)));
  }
  friend Self MultiplyAdd(Self a, Self b, Self c) { return a * b + c; }
  friend Self Reciprocal(Self a) {
    const Self first = From(1.0 / a.high);
    return first + first * (From(TwoDoubles{1, 0}) + -(a * first));
  }
  template <class Mask>
  static Self Select(Mask mask, Self a, Self b) {
    return {mask ? a.high : b.high, mask ? a.low : b.low};
  }
};

template <class Real>
struct ComplexLanes {
  using Vector = typename Real::Vector;
  using Self = ComplexLanes;
  Real real;
  Real imaginary;

  /// The squared modulus, in doubles.
  Vector Square() const { return real.high * real.high + imaginary.high * imaginary.high; }

  friend Self operator-(const Self& a) { return {-a.real, -a.imaginary}; }
  friend Self operator-(const Self& a, const Self& b) {
    return {a.real + -b.real, a.imaginary + -b.imaginary};
  }
  friend Self operator+(const Self& a, const Self& b) {
    return {a.real + b.real, a.imaginary + b.imaginary};
  }
  friend Self operator*(const Self& a, const Self& b) {
    return {MultiplyAdd(a.real, b.real, -(a.imaginary * b.imaginary)),
            MultiplyAdd(a.real, b.imaginary, a.imaginary * b.real)};
  }
  friend Self MultiplyAdd(const Real& a, const Self& b, const Self& c) {
    return {MultiplyAdd(a, b.real, c.real), MultiplyAdd(a, b.imaginary, c.imaginary)};
  }
  friend Self MultiplyAdd(const Self& a, const Self& b, const Self& c) {
    return {MultiplyAdd(a.real, b.real, MultiplyAdd(-a.imaginary, b.imaginary, c.real)),
            MultiplyAdd(a.real, b.imaginary, MultiplyAdd(a.imaginary, b.real, c.imaginary))};
  }
  friend Self Reciprocal(const Self& a) {
    const Real scale = Reciprocal(MultiplyAdd(a.real, a.real, a.imaginary * a.imaginary));
    return {a.real * scale, -(a.imaginary * scale)};
  }
  template <class Mask>
  static Self Select(Mask mask, const Self& a, const Self& b) {
    return {Real::Select(mask, a.real, b.real), Real::Select(mask, a.imaginary, b.imaginary)};
  }
};

}  // namespace roadmap
