// Rigorous enclosures of polynomials and their derivatives along a polynomial arc.
//
// A function of s in [-1, 1] is enclosed by a truncated series and a bound on what is left. With
// |a| the sum of the absolute coefficients of a, |a(s)| ≤ |a| and |ab| ≤ |a||b|. Arithmetic rounds
// to nearest, and rounding is bounded in advance: k operations err by less than 2ku times the sum
// of the absolute terms, where u is the unit roundoff. An overflow gives an infinity or a NaN,
// which fails every later test.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/arithmetic/matrix.h"
#include "engine/polynomials/monomial_tree.h"
#include "engine/polynomials/polynomial.h"

namespace roadmap {

/// Equations and their first derivatives as the forms of one tree. The coefficients are exact, and
/// each equation is scaled by a power of two to size about 1.
class MonomialProgram : public MonomialTree<Float> {
 public:
  MonomialProgram(const TermLists& equations, std::size_t variables);
  /// Each equation loses its content, and with it its sign.
  MonomialProgram(const Polynomials& equations, std::size_t variables)
      : MonomialProgram(TermsOf(equations, variables), variables) {}

  /// The equations themselves. @pre Their denominators are powers of two.
  static MonomialProgram Unscaled(const Polynomials& equations, std::size_t variables);

  std::size_t variables() const { return variables_; }
  std::size_t equations() const { return forms().size() / (variables_ + 1); }

  std::size_t ValueForm(std::size_t equation) const { return equation * (variables_ + 1); }
  std::size_t DerivativeForm(std::size_t equation, std::size_t variable) const {
    return ValueForm(equation) + 1 + variable;
  }

 private:
  std::size_t variables_;
};

/// `Real` is double or Float. With Float, every call needs the same working precision.
template <class Real>
class TaylorModels {
 public:
  using Series = std::vector<Real>;

  TaylorModels(const MonomialProgram& program, slong bits);

  /// Sets the arc: one series for each variable, all of one length. The radius becomes zero.
  void SetArc(const Matrix<Real>& arc);
  /// Widens the arc to all points whose coordinate i is within radius[i] of it.
  void SetRadius(const std::vector<Real>& radius);

  /// The form differs from `Expansion` by at most `Remainder` on the widened arc. The remainder has
  /// room to spare for the rounding of two inner products, over variables, of such expansions.
  Series Expansion(std::size_t form) const;
  Real Remainder(std::size_t form) const;

  /// For building a series term by term, without bounds: recomputes the terms of one power after
  /// `arc`, of the length last set, changed there.
  void UpdatePower(const Matrix<Real>& arc, std::size_t power);
  Real Coefficient(std::size_t form, std::size_t power) const;
  /// Makes room for series of the given length, before the first `UpdatePower`.
  void SetLength(std::size_t length);

  /// Turns a computed sum of nonnegative terms into an upper bound.
  Real RoundedUp(const Real& bound) const { return bound * inflation_ + underflow_; }
  const Real& unit_roundoff() const { return unit_roundoff_; }

 private:
  const MonomialProgram& program_;
  Matrix<Real> coefficients_;
  Real unit_roundoff_;
  Real inflation_;
  Real underflow_;
  Real form_roundoff_;

  std::size_t length_ = 0;
  std::vector<Real> series_;  ///< `length_` terms for each monomial.
  std::vector<Real> variable_norms_;
  std::vector<Real> norms_;
  std::vector<Real> local_errors_;  ///< From the truncation and rounding of one product.
  std::vector<Real> errors_;
  std::vector<Real> weights_;  ///< What a unit coefficient adds to a remainder.
};

template <class Real>
Real Norm(const std::vector<Real>& series) {
  Real sum = 0.0;
  for (const Real& term : series) sum += Abs(term);
  return sum;
}

extern template class TaylorModels<double>;
extern template class TaylorModels<Float>;

}  // namespace roadmap
