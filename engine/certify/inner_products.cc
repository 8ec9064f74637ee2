#include "engine/certify/inner_products.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <optional>

namespace roadmap {
namespace {

using DoubleWord = __uint128_t;

/// The sum has 192 bits, of which so many are kept free for carries and the sign.
constexpr slong kHeadroom = 16;
constexpr std::size_t kMostShortTerms = 1 << 14;

/// Whether the number is zero, or has at most 128 bits and a modest exponent.
bool IsShort(const arf_struct* x) {
  return ARF_SIZE(x) <= 2 && ARF_IS_LAGOM(x) && (ARF_SIZE(x) > 0 || ARF_EXP(x) == ARF_EXP_ZERO);
}

/// A signed integer of 192 bits in two's complement.
struct FixedSum {
  DoubleWord high = 0;
  std::uint64_t low = 0;

  void Negate() {
    high = ~high + (low == 0 ? 1 : 0);
    low = -low;
  }

  /// Adds the product of two mantissas, times 2^(192 - shift), with an error below 2.
  void Add(const arf_struct* x, const arf_struct* y, slong shift) {
    if (shift >= 192) return;
    const auto words = [](const arf_struct* z) {
      const mp_limb_t* limbs = ARF_NOPTR_D(z);
      return ARF_SIZE(z) == 2 ? std::array{limbs[0], limbs[1]} : std::array{mp_limb_t{0}, limbs[0]};
    };
    const auto [x0, x1] = words(x);
    const auto [y0, y1] = words(y);
    const DoubleWord first = DoubleWord{x0} * y1 + (DoubleWord{x0} * y0 >> 64);
    const DoubleWord second = DoubleWord{x1} * y0 + static_cast<std::uint64_t>(first);
    FixedSum term{DoubleWord{x1} * y1 + (first >> 64) + (second >> 64),
                  static_cast<std::uint64_t>(second)};
    for (; shift >= 64; shift -= 64)
      term = {term.high >> 64, static_cast<std::uint64_t>(term.high)};
    term = {term.high >> shift, static_cast<std::uint64_t>((term.high << 64 | term.low) >> shift)};
    // Without a branch on the sign, which no processor could predict.
    const std::uint64_t is_negative = ARF_SGNBIT(x) ^ ARF_SGNBIT(y);
    const std::uint64_t flip = -is_negative;
    const DoubleWord lower = DoubleWord{low} + (term.low ^ flip) + is_negative;
    low = static_cast<std::uint64_t>(lower);
    high += (term.high ^ (DoubleWord{flip} << 64 | flip)) + (lower >> 64);
  }

  /// The sum times 2^exponent, rounded to the nearest number of 128 bits.
  Float Rounded(slong exponent) {
    const bool is_negative = high >> 127 != 0;
    if (is_negative) Negate();
    Float result;
    if (high == 0 && low == 0) return result;
    for (; high >> 64 == 0; exponent -= 64) *this = {high << 64 | low, 0};
    const int zeros = std::countl_zero(static_cast<std::uint64_t>(high >> 64));
    const DoubleWord rest = DoubleWord{low} << zeros;
    DoubleWord top = (high << zeros | rest >> 64) + (static_cast<std::uint64_t>(rest) >> 63);
    if (top == 0) {
      top = DoubleWord{1} << 127;
      ++exponent;
    }
    const std::array<mp_limb_t, 2> limbs = {static_cast<mp_limb_t>(top),
                                            static_cast<mp_limb_t>(top >> 64)};
    arf_set_mpn(result.get(), limbs.data(), 2, is_negative ? 1 : 0);
    arf_mul_2exp_si(result.get(), result.get(), exponent + 64 - zeros);
    return result;
  }
};

/// Shallow copies, side by side as Arb's inner products want them. They own nothing.
template <class Raw, class Value>
std::vector<Raw> Gathered(const MonomialProgram::Form& form, const std::vector<Value>& monomials) {
  std::vector<Raw> gathered;
  gathered.reserve(form.monomials.size());
  for (const std::uint32_t monomial : form.monomials)
    gathered.push_back(*monomials[monomial].get());
  return gathered;
}

}  // namespace

Float SumOfProducts(const Float* a, const Float* b, std::ptrdiff_t step, std::size_t count,
                    const std::uint32_t* places) {
  const auto other = [&](std::size_t i) -> const Float& {
    return b[static_cast<std::ptrdiff_t>(places != nullptr ? places[i] : i) * step];
  };
  constexpr slong kNoTerm = std::numeric_limits<slong>::min();
  slong top = kNoTerm;
  bool is_short = WorkingPrecision::Bits() <= 128 && count <= kMostShortTerms;
  for (std::size_t i = 0; is_short && i < count; ++i) {
    const arf_struct* x = a[i].get();
    const arf_struct* y = other(i).get();
    is_short = IsShort(x) && IsShort(y);
    if (is_short && ARF_SIZE(x) > 0 && ARF_SIZE(y) > 0)
      top = std::max(top, ARF_EXP(x) + ARF_EXP(y));
  }
  if (!is_short) {
    Float sum;
    for (std::size_t i = 0; i < count; ++i) AddProduct(sum, a[i], other(i));
    return sum;
  }
  if (top == kNoTerm) return {};
  // Each term is cut off at 2^-172 of the largest one.
  FixedSum sum;
  for (std::size_t i = 0; i < count; ++i) {
    const arf_struct* x = a[i].get();
    const arf_struct* y = other(i).get();
    if (ARF_SIZE(x) > 0 && ARF_SIZE(y) > 0)
      sum.Add(x, y, top - ARF_EXP(x) - ARF_EXP(y) + kHeadroom);
  }
  const Float rounded = sum.Rounded(top + kHeadroom - 192);
  return WorkingPrecision::Bits() == 128 ? rounded : RoundedTo<Float>(rounded);
}

Ball FormAt(const MonomialProgram::Form& form, const Box& monomials) {
  Ball sum;
  if (form.monomials.empty()) return sum;
  std::vector<arb_struct> coefficients(form.coefficients.size());
  for (std::size_t i = 0; i < coefficients.size(); ++i)
    *arb_midref(&coefficients[i]) = *form.coefficients[i].get();
  arb_dot(sum.get(), nullptr, 0, coefficients.data(), 1,
          Gathered<arb_struct>(form, monomials).data(), 1, std::ssize(coefficients),
          WorkingPrecision::Bits());
  return sum;
}

ComplexBall FormAt(const MonomialProgram::Form& form, const std::vector<ComplexBall>& monomials) {
  ComplexBall sum;
  if (form.monomials.empty()) return sum;
  std::vector<acb_struct> coefficients(form.coefficients.size());
  for (std::size_t i = 0; i < coefficients.size(); ++i)
    *arb_midref(acb_realref(&coefficients[i])) = *form.coefficients[i].get();
  acb_dot(sum.get(), nullptr, 0, coefficients.data(), 1,
          Gathered<acb_struct>(form, monomials).data(), 1, std::ssize(coefficients),
          WorkingPrecision::Bits());
  return sum;
}

}  // namespace roadmap
