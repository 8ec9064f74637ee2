#include "engine/certify/taylor_models.h"

#include <algorithm>
#include <type_traits>

#include "engine/certify/inner_products.h"

namespace roadmap {
namespace {

double SumOfProducts(const double* a, const double* b, std::ptrdiff_t step, std::size_t count,
                     const std::uint32_t* places = nullptr) {
  double sum = 0;
  for (std::size_t i = 0; i < count; ++i)
    sum += a[i] * b[static_cast<std::ptrdiff_t>(places != nullptr ? places[i] : i) * step];
  return sum;
}

}  // namespace

MonomialProgram::MonomialProgram(const TermLists& equations, std::size_t variables)
    : MonomialTree(equations.size() * (variables + 1)), variables_(variables) {
  Places places;
  for (std::size_t equation = 0; equation < equations.size(); ++equation) {
    const std::vector<Term>& terms = equations[equation];
    const slong size = CoefficientBits(terms);
    const auto add = [&](std::size_t form, const Exponents& exponents, const Integer& coefficient) {
      AddTerm(form, exponents, Shifted(Float(coefficient), -size), places);
    };
    for (const Term& term : terms) {
      add(ValueForm(equation), term.exponents, term.coefficient);
      for (std::size_t variable = 0; variable < variables; ++variable) {
        if (term.exponents[variable] == 0) continue;
        Exponents lower = term.exponents;
        --lower[variable];
        add(DerivativeForm(equation, variable), lower, term.coefficient * term.exponents[variable]);
      }
    }
  }
}

MonomialProgram MonomialProgram::Unscaled(const Polynomials& equations, std::size_t variables) {
  const TermLists terms = TermsOf(equations, variables);
  MonomialProgram program(terms, variables);
  for (std::size_t i = 0; i < equations.size(); ++i) {
    const Rational content = equations[i].Content();
    const auto halvings = static_cast<slong>(fmpz_val2(fmpq_denref(content.get())));
    const Float scale = Shifted(Float(Integer::CopyOf(fmpq_numref(content.get()))),
                                CoefficientBits(terms[i]) - halvings);
    for (std::size_t form = program.ValueForm(i); form < program.ValueForm(i + 1); ++form) {
      for (Float& coefficient : program.CoefficientsOf(form)) {
        arf_mul(coefficient.get(), coefficient.get(), scale.get(), ARF_PREC_EXACT, ARF_RND_NEAR);
      }
    }
  }
  return program;
}

template <class Real>
TaylorModels<Real>::TaylorModels(const MonomialProgram& program, slong bits)
    : program_(program),
      unit_roundoff_(RoundedTo<Real>(Shifted(1.0, -bits))),
      // Covers up to 2^32 roundings in a row.
      inflation_(1 + 0x1p-20),
      // A double that underflows errs by less than 2^-1074; a Float never does.
      underflow_(std::is_same_v<Real, double> ? 0x1p-500 : 0.0) {
  std::size_t longest = 0;
  for (const MonomialProgram::Form& form : program.forms()) {
    std::vector<Real>& rounded = coefficients_.emplace_back();
    for (const Float& coefficient : form.coefficients)
      rounded.push_back(RoundedTo<Real>(coefficient));
    longest = std::max(longest, rounded.size());
  }
  form_roundoff_ =
      unit_roundoff_ * Real(2.0 * static_cast<double>(longest + 2 * program.variables() + 4));
}

template <class Real>
void TaylorModels<Real>::SetLength(std::size_t length) {
  length_ = length;
  series_.resize(program_.products().size() * length);
  for (std::size_t power = 0; power < length; ++power) series_[power] = power == 0 ? 1.0 : 0.0;
}

template <class Real>
void TaylorModels<Real>::UpdatePower(const Matrix<Real>& arc, std::size_t power) {
  for (std::size_t i = 1; i < program_.products().size(); ++i) {
    const auto [parent, variable] = program_.products()[i];
    series_[i * length_ + power] =
        SumOfProducts(&series_[parent * length_], &arc[variable][power], -1, power + 1);
  }
}

template <class Real>
void TaylorModels<Real>::SetArc(const Matrix<Real>& arc) {
  SetLength(arc.front().size());
  for (std::size_t power = 0; power < length_; ++power) UpdatePower(arc, power);

  // tails[v][k] is the weight of the terms of variable v that overflow when multiplied by s^k.
  Matrix<Real> tails(arc.size(), std::vector<Real>(length_));
  variable_norms_.resize(arc.size());
  for (std::size_t v = 0; v < arc.size(); ++v) {
    for (std::size_t k = 1; k < length_; ++k)
      tails[v][k] = tails[v][k - 1] + Abs(arc[v][length_ - k]);
    variable_norms_[v] = Norm(arc[v]);
  }
  const Real product_roundoff = unit_roundoff_ * Real(2.0 * static_cast<double>(length_ + 1));
  const std::size_t count = program_.products().size();
  norms_.assign(count, 0.0);
  local_errors_.assign(count, 0.0);
  const Real one = 1.0;
  norms_[0] = one;
  std::vector<Real> sizes(length_);
  for (std::size_t i = 1; i < count; ++i) {
    const auto [parent, variable] = program_.products()[i];
    local_errors_[i] = product_roundoff * norms_[parent] * variable_norms_[variable];
    for (std::size_t k = 0; k < length_; ++k) sizes[k] = Abs(series_[i * length_ + k]);
    norms_[i] = SumOfProducts(sizes.data(), &one, 0, length_);
    for (std::size_t k = 0; k < length_; ++k) sizes[k] = Abs(series_[parent * length_ + k]);
    local_errors_[i] += SumOfProducts(sizes.data(), tails[variable].data(), 1, length_);
  }
  SetRadius(std::vector<Real>(arc.size()));
}

template <class Real>
void TaylorModels<Real>::SetRadius(const std::vector<Real>& radius) {
  const std::size_t count = program_.products().size();
  errors_.assign(count, 0.0);
  weights_.assign(count, form_roundoff_);
  for (std::size_t i = 1; i < count; ++i) {
    const auto [parent, variable] = program_.products()[i];
    Real error = local_errors_[i];
    AddProduct(error, norms_[parent], radius[variable]);
    AddProduct(error, errors_[parent], variable_norms_[variable] + radius[variable]);
    errors_[i] = RoundedUp(error);
    weights_[i] = errors_[i];
    AddProduct(weights_[i], form_roundoff_, norms_[i] + errors_[i]);
  }
}

template <class Real>
Real TaylorModels<Real>::Coefficient(std::size_t form, std::size_t power) const {
  const std::vector<std::uint32_t>& monomials = program_.forms()[form].monomials;
  return SumOfProducts(coefficients_[form].data(), &series_[power],
                       static_cast<std::ptrdiff_t>(length_), monomials.size(), monomials.data());
}

template <class Real>
typename TaylorModels<Real>::Series TaylorModels<Real>::Expansion(std::size_t form) const {
  const std::vector<std::uint32_t>& monomials = program_.forms()[form].monomials;
  Series sum(length_);
  if constexpr (std::is_same_v<Real, Float>) {
    for (std::size_t k = 0; k < length_; ++k) sum[k] = Coefficient(form, k);
    return sum;
  }
  for (std::size_t i = 0; i < monomials.size(); ++i) {
    const Real* terms = &series_[monomials[i] * length_];
    for (std::size_t k = 0; k < length_; ++k) AddProduct(sum[k], coefficients_[form][i], terms[k]);
  }
  return sum;
}

template <class Real>
Real TaylorModels<Real>::Remainder(std::size_t form) const {
  const std::vector<std::uint32_t>& monomials = program_.forms()[form].monomials;
  Real sum = 0.0;
  for (std::size_t i = 0; i < monomials.size(); ++i) {
    // The added term stands for a coefficient that underflowed when it was rounded.
    AddProduct(sum, Abs(coefficients_[form][i]) + underflow_, weights_[monomials[i]]);
  }
  return RoundedUp(sum);
}

template class TaylorModels<double>;
template class TaylorModels<Float>;

}  // namespace roadmap
