#include "engine/cylinders/tower.h"

#include <algorithm>
#include <ranges>
#include <utility>

#include "engine/certify/refinable_point.h"
#include "engine/cylinders/ball_roots.h"

namespace roadmap::cylinders {
namespace {

/// Enclosures are tried up to this precision before exact algebra.
constexpr slong kBitsBeforeAlgebra = 256;

Poly ValueAt(const Coefficients& value, std::size_t variable, const Rational& x, Budget& budget) {
  std::vector<const Rational*> values(variable + 1);
  values[variable] = &x;
  return Poly::Of(value, variable).Substituted(values, budget);
}

/// Moves the ends inward until neither is a root of f. False if the root itself turns up.
bool ClearEnds(const IntegerPolynomial& f, RootInterval& root) {
  for (slong bits = 8; !root.IsExact(); bits *= 2) {
    if (SignAt(f, root.low) != 0 && SignAt(f, root.high) != 0) return true;
    root = Refined(f, root, bits);
  }
  return false;
}

std::vector<NumberPtr> RootsOverRationals(const Poly& value, std::size_t variable, Budget& budget) {
  std::vector<NumberPtr> roots;
  for (const auto& [factor, multiplicity] : value.Factors(budget)) {
    const IntegerPolynomial f = factor.Univariate(variable);
    if (f.Degree() == 1) {
      roots.push_back(NumberOf(-Rational(f.Coefficient(0), f.Coefficient(1))));
      continue;
    }
    const auto degree = static_cast<double>(f.Degree());
    budget.Charge(20'000 + degree * degree * (300 + static_cast<double>(f.Bits())));
    for (RootInterval& root : IsolateRealRoots(f, budget.context())) {
      roots.push_back(ClearEnds(f, root) ? std::make_shared<Number>(Number{
                                               {}, factor.Coefficients(variable), root, root, 0, f})
                                         : NumberOf(root.low.ToRational()));
    }
  }
  return roots;
}

/// a/b, times a power of the leading coefficient of b. @pre b divides a, over the tower.
Coefficients PseudoQuotient(Coefficients a, const Coefficients& b, Budget& budget) {
  Coefficients quotient;
  for (; a.size() >= b.size(); a.pop_back()) {
    const Poly top = a.back();
    for (Poly& earlier : quotient) earlier = Times(earlier, b.back(), budget);
    for (Poly& coefficient : a) coefficient = Times(coefficient, b.back(), budget);
    const std::size_t shift = a.size() - b.size();
    for (std::size_t k = 0; k < b.size(); ++k)
      a[shift + k] = a[shift + k] - Times(top, b[k], budget);
    quotient.insert(quotient.begin(), top);
  }
  return quotient;
}

}  // namespace

void Tower::Push(std::size_t variable, NumberPtr number) {
  numbers_[variable] = std::move(number);
  order_.push_back(variable);
}

void Tower::Pop() {
  numbers_[order_.back()] = nullptr;
  order_.pop_back();
}

Poly Tower::WithRationals(const Poly& value, Budget& budget) const {
  std::vector<const Rational*> values(numbers_.size());
  for (const std::size_t i : order_) {
    if (numbers_[i]->rational) values[i] = &*numbers_[i]->rational;
  }
  return value.Substituted(values, budget);
}

Ball Tower::Enclose(Number& number, slong bits, Budget& budget) const {
  const WorkingPrecision precision(bits + 16);
  if (number.rational) return Ball(*number.rational);
  if (number.narrow_bits < bits && number.own) {
    budget.Charge(static_cast<double>(number.own->Degree() + 4) * 40 *
                  ProductCost(static_cast<double>(bits + number.own->Bits())));
    number.narrow = Refined(*number.own, number.narrow, bits);
  }
  for (slong working = 2 * bits; number.narrow_bits < bits && !number.own;
       working = Doubled(working)) {
    const WorkingPrecision raised(working);
    if (ShrinkWithBalls(ValuesOf(number.shrunk_by, working - bits / 2, budget), number.narrow, bits,
                        budget))
      break;
  }
  number.narrow_bits = std::max(number.narrow_bits, bits);
  return Computed<Ball>(arb_set_interval_arf, number.narrow.low.get(), number.narrow.high.get(),
                        bits + 16);
}

Ball Tower::ValueOf(const Poly& value, slong bits, Budget& budget) const {
  Box point(numbers_.size());
  const Indices used = value.UsedVariables();
  for (const std::size_t i : used) point[i] = Enclose(*numbers_[i], bits, budget);
  budget.Charge(1000 + static_cast<double>(value.TermCount() * (used.size() + 1)) *
                           (80 + ProductCost(static_cast<double>(bits))));
  const WorkingPrecision precision(bits + 16);
  return value(point);
}

Box Tower::ValuesOf(const Coefficients& values, slong bits, Budget& budget) const {
  Box balls;
  for (const Poly& value : values) balls.push_back(ValueOf(value, bits, budget));
  return balls;
}

int Tower::SignOfNonzero(const Poly& value, Budget& budget) const {
  for (slong bits = kInitialBits;; bits = Doubled(bits)) {
    if (const std::optional<int> sign = ValueOf(value, bits, budget).Sign()) return *sign;
  }
}

int Tower::Sign(const Poly& value, Budget& budget) const {
  const Poly rest = WithRationals(value, budget);
  if (rest.IsConstant()) return rest.LeadingSign();
  if (const std::optional<int> sign = ValueOf(rest, kInitialBits, budget).Sign()) return *sign;
  return Vanishes(rest, budget) ? 0 : SignOfNonzero(rest, budget);
}

bool Tower::IsZero(const Poly& value, Budget& budget) const {
  return Vanishes(WithRationals(value, budget), budget);
}

bool Tower::Annuls(const Poly& value, Budget& budget) const {
  for (const std::size_t i : value.UsedVariables()) {
    if (numbers_[i]) continue;
    return std::ranges::all_of(value.Coefficients(i),
                               [&](const Poly& part) { return Annuls(part, budget); });
  }
  return IsZero(value, budget);
}

Coefficients Tower::Trimmed(const Poly& value, std::size_t variable, Budget& budget) const {
  Poly rest = value;
  for (const std::size_t i : std::views::reverse(order_)) {
    const Coefficients& defining = numbers_[i]->defining;
    if (i == variable || defining.empty() || rest.Degree(i) + 1 < std::ssize(defining)) continue;
    const Coefficients remainder = PseudoRemainder(rest.Coefficients(i), defining, budget);
    if (remainder.empty()) return {};
    rest = Poly::Of(remainder, i).Primitive();
  }
  Coefficients coefficients = rest.Coefficients(variable);
  while (!coefficients.empty() && Vanishes(coefficients.back(), budget)) coefficients.pop_back();
  return coefficients;
}

Coefficients Tower::CommonDivisor(const Coefficients& a, const Coefficients& b,
                                  std::size_t variable, Budget& budget) const {
  const std::vector<Coefficients> chain = Subresultants(a, b, budget);
  for (const Coefficients& link : std::views::reverse(chain)) {
    if (Vanishes(link.back(), budget)) continue;
    return link.size() == 1 ? link : Trimmed(Poly::Of(link, variable), variable, budget);
  }
  return b;
}

bool Tower::Vanishes(const Poly& value, Budget& budget) const {
  if (value.IsConstant()) return value.IsZero();
  if (const std::optional<int> sign = ValueOf(value, kInitialBits, budget).Sign())
    return *sign == 0;
  const std::vector<slong> degrees = value.Degrees();
  const std::size_t last = *std::ranges::find_if(order_.rbegin(), order_.rend(),
                                                 [&](std::size_t i) { return degrees[i] > 0; });
  Number& number = *numbers_[last];
  Coefficients rest = PseudoRemainder(value.Coefficients(last), number.defining, budget);
  if (rest.empty()) return true;
  if (!ValueOf(value, kBitsBeforeAlgebra, budget).MayBeZero()) return false;
  rest = Trimmed(Poly::Of(rest, last), last, budget);
  if (rest.size() <= 1) return rest.empty();
  if (number.own && number.own->Degree() <= kMostFactoredDegree &&
      std::ssize(number.defining) == number.own->Degree() + 1 &&
      std::ranges::all_of(rest, &Poly::IsConstant))
    return false;
  Coefficients common = CommonDivisor(number.defining, rest, last, budget);
  if (common.size() == 1) return false;
  const auto sign_at = [&](const Float& end) {
    return SignOfNonzero(ValueAt(common, last, end.ToRational(), budget), budget);
  };
  if (sign_at(number.isolating.low) == sign_at(number.isolating.high)) return false;
  number.defining = std::move(common);
  return true;
}

std::vector<NumberPtr> Tower::RootsOverNumbers(Coefficients value, std::size_t variable,
                                               Budget& budget) const {
  bool is_squarefree = value.size() <= 2;
  for (slong bits = 2 * kInitialBits;; bits = Doubled(bits)) {
    const WorkingPrecision precision(bits);
    if (const auto found = IsolateWithBalls(ValuesOf(value, bits, budget), budget)) {
      std::vector<NumberPtr> roots;
      for (const RootInterval& root : *found)
        roots.push_back(std::make_shared<Number>(Number{{}, value, root, root, 0, {}, value}));
      return roots;
    }
    if (std::exchange(is_squarefree, true)) continue;
    const Coefficients slope =
        Poly::Of(value, variable).Derivative(variable).Coefficients(variable);
    const Coefficients repeated = CommonDivisor(value, slope, variable, budget);
    if (repeated.size() > 1) {
      value =
          Trimmed(Poly::Of(PseudoQuotient(value, repeated, budget), variable), variable, budget);
    }
  }
}

std::vector<NumberPtr> Tower::Roots(const Poly& value, std::size_t variable, Budget& budget) const {
  const Poly rest = WithRationals(value, budget);
  if (rest.Degree(variable) <= 0) return {};
  if (rest.UsedVariables().size() == 1) return RootsOverRationals(rest, variable, budget);
  Coefficients trimmed = Trimmed(rest, variable, budget);
  if (trimmed.size() <= 1) return {};
  if (std::ranges::all_of(trimmed, &Poly::IsConstant))
    return RootsOverRationals(Poly::Of(trimmed, variable), variable, budget);
  const auto lowest =
      std::ranges::find_if(trimmed, [&](const Poly& part) { return !Vanishes(part, budget); });
  const bool has_zero = lowest != trimmed.begin();
  trimmed.erase(trimmed.begin(), lowest);
  std::vector<NumberPtr> roots;
  if (trimmed.size() > 1) roots = RootsOverNumbers(std::move(trimmed), variable, budget);
  if (has_zero) roots.push_back(NumberOf(0));
  return roots;
}

int Tower::Compare(const NumberPtr& a, const NumberPtr& b, std::size_t variable,
                   Budget& budget) const {
  budget.Charge(300);
  if (a->rational && b->rational) return (*a->rational - *b->rational).Sign();
  if (b->rational) return -Compare(b, a, variable, budget);
  bool may_be_equal = true;
  for (slong bits = kInitialBits;; bits = Doubled(bits)) {
    const Ball first = Enclose(*a, bits, budget);
    const Ball second = Enclose(*b, bits, budget);
    if (!Overlap(first, second)) return CertainlyLess(first, second) ? -1 : 1;
    if (!may_be_equal) continue;
    Tower above = *this;
    above.Push(variable, a);
    const auto sign_past = [&](const Float& end) {
      const Rational x = end.ToRational();
      const std::size_t count = numbers_.size();
      return above.Sign(Poly::Of({-Poly(count, Integer::CopyOf(fmpq_numref(x.get()))),
                                  Poly(count, Integer::CopyOf(fmpq_denref(x.get())))},
                                 variable),
                        budget);
    };
    if (above.IsZero(Poly::Of(b->defining, variable), budget) && sign_past(b->isolating.low) > 0 &&
        sign_past(b->isolating.high) < 0)
      return 0;
    may_be_equal = false;
  }
}

}  // namespace roadmap::cylinders
