// Integer polynomials in a fixed number of variables, seen one variable at a time. Unlike a
// `Polynomial`, they have no denominators, and their products are charged to a budget.
#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "engine/arithmetic/matrix.h"
#include "engine/cylinders/budget.h"
#include "engine/polynomials/polynomial.h"

namespace roadmap::cylinders {

/// The operands of an operation must have the same number of variables.
class Poly {
 public:
  explicit Poly(std::size_t variables, const Integer& constant = 0);
  Poly(std::size_t variables, const std::vector<Term>& terms);
  Poly(const Poly& other);
  Poly(Poly&& other) noexcept;
  Poly& operator=(Poly other) noexcept;
  ~Poly();

  static Poly Variable(std::size_t variables, std::size_t index);
  /// A positive multiple of it.
  static Poly Of(std::size_t variables, const Polynomial& polynomial);
  static Poly Of(std::size_t variables, const IntegerPolynomial& polynomial, std::size_t variable);
  /// Σ coefficients[k]·x^k. @pre There is one.
  static Poly Of(const std::vector<Poly>& coefficients, std::size_t variable);

  std::size_t variables() const { return fmpz_mpoly_ctx_nvars(ring_); }
  std::size_t TermCount() const { return fmpz_mpoly_length(&raw_, ring_); }
  bool IsZero() const { return TermCount() == 0; }
  bool IsConstant() const { return fmpz_mpoly_is_fmpz(&raw_, ring_) != 0; }
  /// Of the first term in lexicographic order, and so of a constant.
  int LeadingSign() const { return IsZero() ? 0 : fmpz_sgn(raw_.coeffs); }
  slong Bits() const { return std::labs(fmpz_mpoly_max_bits(&raw_)); }
  /// Degrees are -1 for zero.
  slong Degree() const { return fmpz_mpoly_total_degree_si(&raw_, ring_); }
  slong Degree(std::size_t variable) const;
  std::vector<slong> Degrees() const;
  Indices UsedVariables() const;

  std::vector<Term> Terms() const;
  /// Entry k is that of the variable's k-th power. Zero has none.
  std::vector<Poly> Coefficients(std::size_t variable) const;
  /// @pre No other variable is used.
  IntegerPolynomial Univariate(std::size_t variable) const;
  Poly Derivative(std::size_t variable) const;
  /// Divided by the positive greatest common divisor of its coefficients.
  Poly Primitive() const;
  /// A positive multiple of it, with the values that are not null put in.
  Poly Substituted(std::span<const Rational* const> values, Budget& budget) const;
  /// At the working precision. Only the balls of the used variables are read.
  Ball operator()(const Box& point) const;

  /// Those that are not constant, each with its multiplicity. Where irreducible ones would take
  /// long, the factors are coarser, and in several variables may have repeated factors themselves.
  std::vector<std::pair<Poly, slong>> Factors(Budget& budget) const;

  friend Poly operator-(const Poly& a);
  friend Poly operator+(const Poly& a, const Poly& b);
  friend Poly operator-(const Poly& a, const Poly& b);
  friend Poly Times(const Poly& a, const Poly& b, Budget& budget);
  /// @pre b divides a.
  friend Poly Quotient(const Poly& a, const Poly& b, Budget& budget);
  /// Any total order.
  friend bool operator<(const Poly& a, const Poly& b) {
    return fmpz_mpoly_cmp(&a.raw_, &b.raw_, a.ring_) < 0;
  }

 private:
  explicit Poly(const fmpz_mpoly_ctx_struct* ring) : ring_(ring) { fmpz_mpoly_init(&raw_, ring); }
  /// After terms were pushed in any order.
  void Normalize();

  const fmpz_mpoly_ctx_struct* ring_;
  fmpz_mpoly_struct raw_;
};

Poly Raised(const Poly& base, slong exponent, Budget& budget);

/// Up to this degree, `Factors` of a polynomial in one variable are irreducible.
inline constexpr slong kMostFactoredDegree = 100;

}  // namespace roadmap::cylinders
