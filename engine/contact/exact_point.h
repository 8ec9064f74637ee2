// A point with coordinates in a real number field, at which functions are evaluated exactly.
//
// The field is Q(θ), for the root θ of an irreducible polynomial, and its elements are polynomials
// in θ. For a rational point θ is 0. An angle is given by its cosine and sine.
#pragma once

#include <optional>
#include <vector>

#include "engine/arithmetic/univariate.h"
#include "engine/contact/germ.h"

namespace roadmap::cells {

using Element = RationalPolynomial;

struct ExactPoint {
  struct Coordinate {
    Element value;  ///< For an angle, its cosine.
    std::optional<Element> sine;
    double near = 0;  ///< Tells an angle's whole turns.
  };

  IntegerPolynomial modulus;
  Range theta;  ///< The modulus changes sign from one end to the other.
  std::vector<Coordinate> coordinates;
  std::vector<Element> roots;  ///< The values of the roots that the functions take there.

  /// Whether all is as stated above. The other members need that.
  bool IsValid() const;
  Element Product(const Element& a, const Element& b) const {
    return a * b % RationalPolynomial(modulus);
  }
  Range Enclose(const Element& element) const;
  std::vector<Range> Enclose() const;
};

inline bool IsZero(const Element& a) { return a.Degree() < 0; }
inline Element operator-(const Element& a) { return Computed<Element>(fmpq_poly_neg, a.get()); }

/// The gradients of the functions, if all of them are proved to vanish at the point.
std::optional<Matrix<Element>> GradientsAtCommonZero(const Germ& germ, const ExactPoint& point);

}  // namespace roadmap::cells
