#include "engine/cylinders/subresultants.h"

#include <utility>

namespace roadmap::cylinders {

Coefficients PseudoRemainder(Coefficients a, const Coefficients& b, Budget& budget) {
  while (a.size() >= b.size()) {
    const Poly top = std::move(a.back());
    a.pop_back();
    for (Poly& coefficient : a) coefficient = Times(coefficient, b.back(), budget);
    const std::size_t shift = a.size() + 1 - b.size();
    for (std::size_t k = 0; k + 1 < b.size() && !top.IsZero(); ++k)
      a[shift + k] = a[shift + k] - Times(top, b[k], budget);
  }
  while (!a.empty() && a.back().IsZero()) a.pop_back();
  return a;
}

std::vector<Coefficients> Subresultants(Coefficients a, Coefficients b, Budget& budget) {
  std::vector<Coefficients> chain;
  if (b.size() == 1) return chain;
  // `principal` leads the subresultant of the degree of b, which is a multiple of b.
  auto gap = static_cast<slong>(a.size() - b.size());
  Poly divisor(b.back().variables(), 1);
  Poly principal = Raised(b.back(), gap, budget);
  while (b.size() > 1) {
    Coefficients next = PseudoRemainder(std::move(a), b, budget);
    if (next.empty()) break;
    for (Poly& coefficient : next) coefficient = Quotient(coefficient, divisor, budget);
    gap = static_cast<slong>(b.size() - next.size());
    Coefficients regular = next;
    for (slong step = 1; step < gap; ++step) {
      for (Poly& coefficient : regular)
        coefficient = Quotient(Times(coefficient, next.back(), budget), principal, budget);
    }
    if (next.size() > 1) divisor = Times(b.back(), Raised(principal, gap, budget), budget);
    principal = regular.back();
    chain.push_back(std::move(regular));
    a = std::exchange(b, std::move(next));
  }
  return chain;
}

Poly Resultant(const Poly& a, const Poly& b, std::size_t variable, Budget& budget) {
  Coefficients first = a.Coefficients(variable);
  Coefficients second = b.Coefficients(variable);
  if (first.size() < second.size()) std::swap(first, second);
  std::vector<Coefficients> chain = Subresultants(std::move(first), std::move(second), budget);
  if (chain.empty() || chain.back().size() > 1) return Poly(a.variables());
  return std::move(chain.back().front());
}

}  // namespace roadmap::cylinders
