// Vectors and rigid motions in space, over doubles or over lanes of doubles.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>

namespace roadmap::robots {

template <class T>
struct Vector {
  T x;
  T y;
  T z;
};
using Vec = Vector<double>;

template <class A, class B>
[[gnu::always_inline]] inline auto operator+(const Vector<A>& a, const Vector<B>& b) {
  return Vector<decltype(a.x + b.x)>{a.x + b.x, a.y + b.y, a.z + b.z};
}
template <class A, class B>
[[gnu::always_inline]] inline auto operator-(const Vector<A>& a, const Vector<B>& b) {
  return Vector<decltype(a.x - b.x)>{a.x - b.x, a.y - b.y, a.z - b.z};
}
template <class A, class B>
[[gnu::always_inline]] inline auto operator*(const Vector<A>& a, const B& factor) {
  return Vector<decltype(a.x * factor)>{a.x * factor, a.y * factor, a.z * factor};
}
template <class A, class B>
[[gnu::always_inline]] inline auto Dot(const Vector<A>& a, const Vector<B>& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
template <class T>
[[gnu::always_inline]] inline Vector<T> Cross(const Vector<T>& a, const Vector<T>& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline double Norm(const Vec& a) { return std::sqrt(Dot(a, a)); }
inline constexpr std::array<double Vec::*, 3> kCoordinates = {&Vec::x, &Vec::y, &Vec::z};

/// The axes and the origin of one frame, in the coordinates of another.
template <class T>
struct Frame {
  Vector<T> x;
  Vector<T> y;
  Vector<T> z;
  Vector<T> origin;

  template <class U>
  [[gnu::always_inline]] auto Turned(const Vector<U>& v) const {
    return x * v.x + y * v.y + z * v.z;
  }
  template <class U>
  [[gnu::always_inline]] auto TurnedBack(const Vector<U>& v) const {
    return Vector<decltype(Dot(x, v))>{Dot(x, v), Dot(y, v), Dot(z, v)};
  }
  template <class U>
  [[gnu::always_inline]] auto Outer(const Vector<U>& inner) const {
    return Turned(inner) + origin;
  }
  template <class U>
  [[gnu::always_inline]] auto Inner(const Vector<U>& outer) const {
    return TurnedBack(outer - origin);
  }
  [[gnu::always_inline]] Frame operator*(const Frame<double>& next) const {
    return {Turned(next.x), Turned(next.y), Turned(next.z), Outer(next.origin)};
  }
};
using Placement = Frame<double>;
inline constexpr Placement kUnmoved = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}};

inline Placement Inverse(const Placement& a) {
  return {a.TurnedBack(kUnmoved.x), a.TurnedBack(kUnmoved.y), a.TurnedBack(kUnmoved.z),
          a.Inner(kUnmoved.origin)};
}

inline constexpr double kHalfTurn = 0x1.921fb54442d18p+1;

/// The sine and the cosine, each within 2^-53·(32 + 2|angle|), since the C library promises no
/// bound. The angle is reduced to [-π/2, π/2], where the series' tails are below 2^-56.
template <class T>
[[gnu::always_inline]] inline std::array<T, 2> SineAndCosineOf(const T& angle) {
  constexpr double kRounder = 0x1.8p52;
  const T halves = (angle * (1 / kHalfTurn) + kRounder) - kRounder;
  const T odd = halves - ((halves * 0.5 + kRounder) - kRounder) * 2.0;
  const T sign = odd * odd * -2.0 + 1.0;
  const T rest = angle - halves * kHalfTurn;
  const T square = rest * rest * -1.0;
  constexpr std::array<double, 22> kInverseFactorials = [] {
    std::array<double, 22> inverses{};
    double factorial = 1;  // Exact up to 22!.
    for (std::size_t k = 0; k < inverses.size(); factorial *= static_cast<double>(++k)) {
      inverses[k] = 1 / factorial;
    }
    return inverses;
  }();
  T sine = square * kInverseFactorials[21] + kInverseFactorials[19];
  T cosine = square * kInverseFactorials[20] + kInverseFactorials[18];
#pragma GCC unroll 9
  for (int k = 16; k >= 0; k -= 2) {
    sine = sine * square + kInverseFactorials[k + 1];
    cosine = cosine * square + kInverseFactorials[k];
  }
  return {sine * rest * sign, cosine * sign};
}

/// Slides the frame along its own z axis, or turns it about that.
template <class T>
[[gnu::always_inline]] inline void MoveOnAxis(Frame<T>& frame, bool slides, const T& value) {
  if (slides) {
    frame.origin = frame.origin + frame.z * value;
    return;
  }
  const std::array<T, 2> turn = SineAndCosineOf(value);
  const Vector<T> x = frame.x * turn[1] + frame.y * turn[0];
  frame.y = frame.y * turn[1] - frame.x * turn[0];
  frame.x = x;
}

}  // namespace roadmap::robots
