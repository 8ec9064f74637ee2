// The routing function φ = |x - a|² - Σ w_k·log|g_k| of a region with walls g_k.
//
// It is proper on each component and, for generic a, Morse: see Cummings, Hauenstein, Hong and
// Smyth, "Smooth connectivity in real algebraic varieties". Its critical points solve
//     2(x - a) = λ·∇f + μ·∇g,   f = 0,   μ_k·g_k = w_k.
//
// Derivatives on the set are taken in a chart (certify/chart.h). With Ball, results hold at every
// point of the set in the box.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "engine/certify/chart.h"
#include "engine/geometry/region.h"

namespace roadmap {

struct RoutingFunction {
  /// The region must outlive the function. @pre The weights are positive.
  RoutingFunction(const Region& domain, std::vector<Float> a, std::vector<Float> w);

  Ball HeightAt(const Box& box) const;

  const Region& region;
  std::vector<Float> centre;
  std::vector<Float> weights;
  Polynomials critical;  ///< In the order above, and in (x, λ, μ).
  std::shared_ptr<const MonomialProgram> program;
};

/// A random one for the given attempt.
RoutingFunction DrawRoutingFunction(const Region& region, int draw, const Random& source);

/// The curves along which second derivatives are taken. At a critical point it makes no difference.
enum class Along : std::uint8_t {
  kChartLines,
  kGeodesics,  ///< The directions must give an orthonormal basis of tangents.
};

template <class Scalar>
struct Slope {
  std::vector<Scalar> lifted;    ///< (x, λ, μ).
  Jets<Scalar> critical;         ///< The critical system there.
  std::vector<Scalar> gradient;  ///< These two are of φ, on the given directions.
  Matrix<Scalar> hessian;
};

template <class Scalar>
std::optional<Slope<Scalar>> SlopeAt(const RoutingFunction& routing, std::vector<Scalar> point,
                                     const Indices& pivots, const Matrix<Scalar>& directions,
                                     Along along = Along::kChartLines);

/// The number of negative eigenvalues of every symmetric matrix in `form`, if that is proved to be
/// one number and none is zero. It succeeds on matrices that are nearly diagonal.
std::optional<std::size_t> NegativeInertia(Matrix<Ball> form);

}  // namespace roadmap
