#include "engine/cylinders/table.h"

#include <algorithm>
#include <utility>

#include "engine/cylinders/subresultants.h"

namespace roadmap::cylinders {

Id Table::Enter(const Poly& factor) {
  const auto [place, is_new] = ids_.try_emplace(factor, static_cast<Id>(entries_.size()));
  if (is_new) entries_.push_back({factor, factor.UsedVariables(), factor.Degrees()});
  return place->second;
}

const Factored& Table::Factor(const Poly& value, Budget& budget) {
  budget.Charge(1000 + 50 * static_cast<double>(value.TermCount()));
  Poly primitive = value.Primitive();
  if (const auto known = factored_.find(primitive); known != factored_.end()) return known->second;
  Factored result{value.LeadingSign()};
  if (const auto known = ids_.find(result.sign < 0 ? -primitive : primitive); known != ids_.end()) {
    result.odd = {known->second};
    return factored_.emplace(std::move(primitive), std::move(result)).first->second;
  }
  for (const auto& [factor, multiplicity] : primitive.Factors(budget)) {
    (multiplicity % 2 == 1 ? result.odd : result.even)
        .push_back(Enter(factor.LeadingSign() < 0 ? -factor : factor));
  }
  std::ranges::sort(result.odd);
  std::ranges::sort(result.even);
  return factored_.emplace(std::move(primitive), std::move(result)).first->second;
}

const Ids& Table::Eliminant(Id a, Id b, std::size_t variable, Budget& budget) {
  const std::tuple key(std::min(a, b), std::max(a, b), variable);
  if (const auto known = eliminants_.find(key); known != eliminants_.end()) return known->second;
  const bool are_roots_fixed = UsedBy(a).size() == 1 && UsedBy(b).size() == 1;
  if (are_roots_fixed || (a == b && Degree(a, variable) == 1)) return eliminants_[key];
  const Poly& first = (*this)[a];
  Poly value = Resultant(first, a == b ? first.Derivative(variable) : (*this)[b], variable, budget);
  if (value.IsZero()) throw OutOfWork();
  if (a == b) value = Quotient(value, first.Coefficients(variable).back(), budget);
  return eliminants_.emplace(key, FactorsOf(Factor(value, budget))).first->second;
}

Ids FactorsOf(const Factored& factored) {
  Ids all = factored.odd;
  all.insert(all.end(), factored.even.begin(), factored.even.end());
  return all;
}

}  // namespace roadmap::cylinders
