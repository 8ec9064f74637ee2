#include "engine/deciding/orders.h"

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

namespace roadmap::deciding {
namespace {

using cylinders::Claim;
using cylinders::Id;
using cylinders::Table;

/// For each variable: its largest degree, the largest total degree of a term with it, the count of
/// those terms, and the sum of its degrees.
using Usage = std::array<slong, 4>;

std::vector<Usage> UsageIn(const Claim& claim, const Table& table) {
  std::vector<Usage> usage(table.variables());
  for (const Id id : PolynomialsOf(claim)) {
    for (const std::size_t i : table.UsedBy(id)) {
      usage[i][0] = std::max(usage[i][0], table.Degree(id, i));
      usage[i][3] += table.Degree(id, i);
    }
    for (const Term& term : table[id].Terms()) {
      const slong degree = std::reduce(term.exponents.begin(), term.exponents.end(), slong{0});
      for (const std::size_t i : table.UsedBy(id)) {
        if (term.exponents[i] == 0) continue;
        usage[i][1] = std::max(usage[i][1], degree);
        ++usage[i][2];
      }
    }
  }
  return usage;
}

/// A variable that an equation ties to the earlier ones comes next. Failing that, and if
/// `follows_equations`, one from the equation that is nearest to doing so.
Indices WithEquationsEarly(Indices wanted, Matrix<std::size_t> equations, bool follows_equations) {
  Indices order;
  while (!wanted.empty()) {
    const auto open_beside = [&](std::size_t i) {
      std::size_t least = follows_equations ? wanted.size() + 1 : 2;
      for (const Indices& open : equations) {
        if (std::ranges::count(open, i) > 0) least = std::min(least, open.size());
      }
      return least;
    };
    order.push_back(*std::ranges::min_element(wanted, {}, open_beside));
    std::erase(wanted, order.back());
    for (Indices& open : equations) std::erase(open, order.back());
  }
  return order;
}

}  // namespace

Matrix<std::size_t> OrdersFor(const reduction::ClaimPart& part, const Table& table) {
  const std::vector<Usage> usage = UsageIn(part.claim, table);
  Matrix<std::size_t> equations;
  for (const Claim& conjunct : Conjuncts(part.claim)) {
    if (conjunct.IsUnit() && conjunct.signs == kZero)
      equations.push_back(VariablesOf(conjunct, table));
  }
  // Brown's rule projects first, and so puts last, the variable that occurs least.
  Indices by_brown = part.variables;
  std::ranges::stable_sort(by_brown, std::greater(), [&](std::size_t i) { return usage[i]; });
  Indices by_sums = by_brown;
  std::ranges::stable_sort(by_sums, std::greater(), [&](std::size_t i) { return usage[i][3]; });
  Indices by_terms = by_brown;
  std::ranges::stable_sort(by_terms, std::greater(), [&](std::size_t i) { return usage[i][2]; });
  Matrix<std::size_t> orders;
  const auto add = [&](const Indices& wanted, bool follows_equations) {
    Indices order = WithEquationsEarly(wanted, equations, follows_equations);
    if (std::ranges::count(orders, order) == 0) orders.push_back(std::move(order));
  };
  add(by_brown, false);
  add(by_brown, true);
  add(by_sums, false);
  add(by_terms, false);
  add(part.variables, true);
  add({by_brown.rbegin(), by_brown.rend()}, true);
  return orders;
}

}  // namespace roadmap::deciding
