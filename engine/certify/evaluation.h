// Values, gradients and linear solving with one vocabulary for double, Float and Ball. With Ball
// every result is an enclosure.
#pragma once

#include <optional>
#include <type_traits>
#include <vector>

#include "engine/arithmetic/ball.h"
#include "engine/certify/taylor_models.h"

namespace roadmap {

template <class Scalar>
Scalar ScalarOf(const Float& x) {
  if constexpr (std::is_same_v<Scalar, double>) {
    return x.ToDouble();
  } else {
    return Scalar(x);
  }
}

template <class Scalar>
std::vector<Scalar> MiddleOf(const Box& box) {
  std::vector<Scalar> middle;
  for (const Ball& ball : box) middle.push_back(RoundedTo<Scalar>(ball.Middle()));
  return middle;
}

template <class Scalar>
struct Jets {
  std::vector<Scalar> values;
  Matrix<Scalar> gradients;
};

/// Further coordinates of `point` are ignored. `Scalar` is one of those that evaluation.cc lists.
template <class Scalar>
Jets<Scalar> Evaluate(const MonomialProgram& program, const std::vector<Scalar>& point,
                      bool with_gradients = true);

/// a⁻¹·v for each of `vectors`, or nothing if `a` may be singular.
std::optional<Matrix<Ball>> Solved(const Matrix<Ball>& a, Matrix<Ball> vectors);

template <class Real>
std::optional<Matrix<Real>> Solved(const Matrix<Real>& a, Matrix<Real> vectors) {
  const std::optional<Matrix<Real>> inverse = Inverse(a);
  if (!inverse) return std::nullopt;
  for (std::vector<Real>& vector : vectors) vector = Times(*inverse, vector);
  return vectors;
}

}  // namespace roadmap
