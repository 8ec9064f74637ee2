#include "engine/cylinders/poly.h"

#include <algorithm>
#include <map>
#include <memory>
#include <mutex>

#include "engine/runtime/error.h"

namespace roadmap::cylinders {
namespace {

/// Exponents have 16 bits in a `Term`.
constexpr slong kMostPolyDegree = 30'000;
/// FLINT cannot be interrupted, so no budget allows a longer call.
constexpr double kLongestCall = 2e9;

const fmpz_mpoly_ctx_struct* LexicographicRing(std::size_t variables) {
  // A context owns no memory, so these are never cleared.
  static std::mutex mutex;
  static std::map<std::size_t, fmpz_mpoly_ctx_struct> rings;
  const std::lock_guard lock(mutex);
  const auto [place, is_new] = rings.try_emplace(variables);
  if (is_new) fmpz_mpoly_ctx_init(&place->second, static_cast<slong>(variables), ORD_LEX);
  return &place->second;
}

void ChargeCall(double nanoseconds, Budget& budget) {
  if (nanoseconds > kLongestCall) throw OutOfWork();
  budget.Charge(nanoseconds);
}

double PairsCost(std::size_t terms, std::size_t others, slong bits) {
  return 400 + static_cast<double>(terms) * static_cast<double>(others) *
                   ProductCost(static_cast<double>(bits) / 2);
}

}  // namespace

Poly::Poly(std::size_t variables, const Integer& constant) : Poly(LexicographicRing(variables)) {
  fmpz_mpoly_set_fmpz(&raw_, constant.get(), ring_);
}

Poly::Poly(std::size_t variables, const std::vector<Term>& terms) : Poly(variables) {
  std::vector<ulong> exponents(variables);
  for (const Term& term : terms) {
    std::copy_n(term.exponents.begin(), variables, exponents.begin());
    fmpz_mpoly_push_term_fmpz_ui(&raw_, term.coefficient.get(), exponents.data(), ring_);
  }
  Normalize();
}

Poly::Poly(const Poly& other) : Poly(other.ring_) { fmpz_mpoly_set(&raw_, &other.raw_, ring_); }

Poly::Poly(Poly&& other) noexcept : Poly(other.ring_) { std::swap(raw_, other.raw_); }

Poly& Poly::operator=(Poly other) noexcept {
  std::swap(ring_, other.ring_);
  std::swap(raw_, other.raw_);
  return *this;
}

Poly::~Poly() { fmpz_mpoly_clear(&raw_, ring_); }

void Poly::Normalize() {
  fmpz_mpoly_sort_terms(&raw_, ring_);
  fmpz_mpoly_combine_like_terms(&raw_, ring_);
}

Poly Poly::Variable(std::size_t variables, std::size_t index) {
  Poly result(variables);
  fmpz_mpoly_gen(&result.raw_, static_cast<slong>(index), result.ring_);
  return result;
}

Poly Poly::Of(std::size_t variables, const Polynomial& polynomial) {
  const Poly terms(variables,
                   polynomial.PrimitiveTerms(std::max(variables, polynomial.variables())));
  return polynomial.Content().Sign() < 0 ? -terms : terms;
}

Poly Poly::Of(std::size_t variables, const IntegerPolynomial& polynomial, std::size_t variable) {
  std::vector<Poly> coefficients;
  for (slong k = 0; k <= std::max<slong>(polynomial.Degree(), 0); ++k)
    coefficients.emplace_back(variables, polynomial.Coefficient(k));
  return Of(coefficients, variable);
}

Poly Poly::Of(const std::vector<Poly>& coefficients, std::size_t variable) {
  Poly sum(coefficients.front().ring_);
  std::vector<ulong> exponents(sum.variables());
  for (std::size_t k = 0; k < coefficients.size(); ++k) {
    const fmpz_mpoly_struct& part = coefficients[k].raw_;
    for (slong i = 0; i < part.length; ++i) {
      fmpz_mpoly_get_term_exp_ui(exponents.data(), &part, i, sum.ring_);
      exponents[variable] += k;
      fmpz_mpoly_push_term_fmpz_ui(&sum.raw_, part.coeffs + i, exponents.data(), sum.ring_);
    }
  }
  sum.Normalize();
  return sum;
}

slong Poly::Degree(std::size_t variable) const {
  return fmpz_mpoly_degree_si(&raw_, static_cast<slong>(variable), ring_);
}

std::vector<slong> Poly::Degrees() const {
  std::vector<slong> degrees(variables());
  fmpz_mpoly_degrees_si(degrees.data(), &raw_, ring_);
  return degrees;
}

Indices Poly::UsedVariables() const {
  const std::vector<slong> degrees = Degrees();
  Indices used = IndicesBelow(variables());
  std::erase_if(used, [&](std::size_t i) { return degrees[i] <= 0; });
  return used;
}

std::vector<Term> Poly::Terms() const {
  std::vector<Term> terms;
  std::vector<ulong> exponents(variables());
  for (slong i = 0; i < raw_.length; ++i) {
    fmpz_mpoly_get_term_exp_ui(exponents.data(), &raw_, i, ring_);
    terms.push_back({Integer::CopyOf(raw_.coeffs + i), {exponents.begin(), exponents.end()}});
  }
  return terms;
}

std::vector<Poly> Poly::Coefficients(std::size_t variable) const {
  std::vector<Poly> coefficients(Degree(variable) + 1, Poly(ring_));
  std::vector<ulong> exponents(variables());
  // Terms with one power of the variable keep their order without it.
  for (slong i = 0; i < raw_.length; ++i) {
    fmpz_mpoly_get_term_exp_ui(exponents.data(), &raw_, i, ring_);
    Poly& part = coefficients[std::exchange(exponents[variable], 0)];
    fmpz_mpoly_push_term_fmpz_ui(&part.raw_, raw_.coeffs + i, exponents.data(), ring_);
  }
  return coefficients;
}

IntegerPolynomial Poly::Univariate(std::size_t variable) const {
  IntegerPolynomial result;
  for (slong i = 0; i < raw_.length; ++i) {
    const slong power =
        fmpz_mpoly_get_term_var_exp_si(&raw_, i, static_cast<slong>(variable), ring_);
    fmpz_poly_set_coeff_fmpz(result.get(), power, raw_.coeffs + i);
  }
  return result;
}

Poly Poly::Derivative(std::size_t variable) const {
  Poly result(ring_);
  fmpz_mpoly_derivative(&result.raw_, &raw_, static_cast<slong>(variable), ring_);
  return result;
}

Poly Poly::Primitive() const {
  Poly result = *this;
  const auto content = Computed<Integer>(_fmpz_vec_content, raw_.coeffs, raw_.length);
  if (!IsZero()) fmpz_mpoly_scalar_divexact_fmpz(&result.raw_, &raw_, content.get(), ring_);
  return result;
}

Poly Poly::Substituted(std::span<const Rational* const> values, Budget& budget) const {
  // Entry k of a row is p^k·q^(d-k), for the value p/q of a variable of degree d.
  std::vector<std::pair<std::size_t, std::vector<Integer>>> powers;
  const std::vector<slong> degrees = Degrees();
  slong bits = Bits();
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] == nullptr || degrees[i] <= 0) continue;
    bits += degrees[i] * values[i]->Bits();
    ChargeCall(PairsCost(degrees[i], 4, bits), budget);
    std::vector<Integer>& row = powers.emplace_back(i, std::vector<Integer>()).second;
    for (slong k = 0; k <= degrees[i]; ++k) {
      row.push_back(Computed<Integer>(fmpz_pow_ui, fmpq_numref(values[i]->get()), k) *
                    Computed<Integer>(fmpz_pow_ui, fmpq_denref(values[i]->get()), degrees[i] - k));
    }
  }
  if (powers.empty()) return *this;
  ChargeCall(PairsCost(TermCount(), 5 + powers.size(), bits), budget);
  Poly result(ring_);
  std::vector<ulong> exponents(variables());
  for (slong i = 0; i < raw_.length; ++i) {
    fmpz_mpoly_get_term_exp_ui(exponents.data(), &raw_, i, ring_);
    Integer coefficient = Integer::CopyOf(raw_.coeffs + i);
    for (const auto& [variable, row] : powers) {
      fmpz_mul(coefficient.get(), coefficient.get(),
               row[std::exchange(exponents[variable], 0)].get());
    }
    fmpz_mpoly_push_term_fmpz_ui(&result.raw_, coefficient.get(), exponents.data(), ring_);
  }
  result.Normalize();
  return result.Primitive();
}

Ball Poly::operator()(const Box& point) const {
  const slong bits = WorkingPrecision::Bits();
  std::vector<ulong> exponents(variables());
  Matrix<Ball> powers(variables());
  Ball sum;
  Ball product;
  for (slong i = 0; i < raw_.length; ++i) {
    fmpz_mpoly_get_term_exp_ui(exponents.data(), &raw_, i, ring_);
    arb_set_round_fmpz(product.get(), raw_.coeffs + i, bits);
    for (std::size_t k = 0; k < exponents.size(); ++k) {
      if (exponents[k] == 0) continue;
      if (powers[k].empty()) powers[k].push_back(point[k]);
      while (powers[k].size() < exponents[k]) powers[k].push_back(powers[k].back() * point[k]);
      arb_mul(product.get(), product.get(), powers[k][exponents[k] - 1].get(), bits);
    }
    arb_add(sum.get(), sum.get(), product.get(), bits);
  }
  return sum;
}

std::vector<std::pair<Poly, slong>> Poly::Factors(Budget& budget) const {
  if (IsConstant()) return {};
  if (Degree() == 1) return {{Primitive(), 1}};
  Poly monomial(ring_);
  fmpz_mpoly_term_content(&monomial.raw_, &raw_, ring_);
  const Poly rest = Quotient(*this, monomial, budget);
  std::vector<std::pair<Poly, slong>> factors;
  for (const std::size_t i : monomial.UsedVariables())
    factors.emplace_back(Variable(variables(), i), monomial.Degree(i));
  if (rest.IsConstant()) return factors;

  const Indices used = rest.UsedVariables();
  slong least = kMostPolyDegree;
  for (const std::size_t i : used) least = std::min(least, rest.Degree(i));
  const bool is_hard = least > (used.size() == 1 ? kMostFactoredDegree : kMostFactoredDegree / 2);
  if (is_hard && used.size() > 1) {
    factors.emplace_back(rest, 1);
    return factors;
  }
  const std::size_t passes = (40 + 10 * used.size()) * used.size() * (1 + variables() / 16) +
                             4 * std::min(rest.Degree(), kMostFactoredDegree);
  ChargeCall(30'000 + PairsCost(rest.TermCount(), passes, rest.Bits()), budget);
  fmpz_mpoly_factor_struct found;
  fmpz_mpoly_factor_init(&found, ring_);
  const auto clear = [&](fmpz_mpoly_factor_struct* f) { fmpz_mpoly_factor_clear(f, ring_); };
  const std::unique_ptr<fmpz_mpoly_factor_struct, decltype(clear)> owner(&found, clear);
  Ensure(
      (is_hard ? fmpz_mpoly_factor_squarefree : fmpz_mpoly_factor)(&found, &rest.raw_, ring_) != 0,
      "FLINT factors a polynomial");
  const std::size_t first = factors.size();
  for (slong i = 0; i < found.num; ++i) {
    Poly factor(ring_);
    std::swap(factor.raw_, found.poly[i]);
    const slong multiplicity = fmpz_get_si(found.exp + i);
    if (is_hard && factor.Degree() <= kMostFactoredDegree) {
      for (auto& part : factor.Factors(budget))
        factors.emplace_back(std::move(part.first), multiplicity);
    } else {
      factors.emplace_back(std::move(factor), multiplicity);
    }
  }
  std::sort(factors.begin() + static_cast<std::ptrdiff_t>(first), factors.end(),
            [](const auto& a, const auto& b) { return a.first < b.first; });
  return factors;
}

Poly operator-(const Poly& a) {
  Poly result(a.ring_);
  fmpz_mpoly_neg(&result.raw_, &a.raw_, a.ring_);
  return result;
}

Poly operator+(const Poly& a, const Poly& b) {
  Poly result(a.ring_);
  fmpz_mpoly_add(&result.raw_, &a.raw_, &b.raw_, a.ring_);
  return result;
}

Poly operator-(const Poly& a, const Poly& b) {
  Poly result(a.ring_);
  fmpz_mpoly_sub(&result.raw_, &a.raw_, &b.raw_, a.ring_);
  return result;
}

Poly Times(const Poly& a, const Poly& b, Budget& budget) {
  Poly result(a.ring_);
  if (a.IsZero() || b.IsZero()) return result;
  ChargeCall(PairsCost(a.TermCount(), b.TermCount(), a.Bits() + b.Bits()), budget);
  fmpz_mpoly_mul(&result.raw_, &a.raw_, &b.raw_, a.ring_);
  if (result.raw_.bits > 15 && std::ranges::max(result.Degrees()) > kMostPolyDegree)
    throw OutOfWork();
  return result;
}

Poly Quotient(const Poly& a, const Poly& b, Budget& budget) {
  Poly result(a.ring_);
  if (a.IsZero()) return result;
  ChargeCall(PairsCost(a.TermCount() / 2 + 1, b.TermCount(), a.Bits()), budget);
  Ensure(fmpz_mpoly_divides(&result.raw_, &a.raw_, &b.raw_, a.ring_) != 0, "a division is exact");
  return result;
}

Poly Raised(const Poly& base, slong exponent, Budget& budget) {
  if (exponent <= 1) return exponent == 1 ? base : Poly(base.variables(), 1);
  const Poly half = Raised(base, exponent / 2, budget);
  const Poly square = Times(half, half, budget);
  return exponent % 2 == 0 ? square : Times(square, base, budget);
}

}  // namespace roadmap::cylinders
