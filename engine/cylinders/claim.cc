#include "engine/cylinders/claim.h"

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

namespace roadmap::cylinders {
namespace {

void Gather(const Claim& claim, std::set<Id>& ids) {
  ids.insert(claim.factors.begin(), claim.factors.end());
  for (const Claim& part : claim.parts) Gather(part, ids);
}

}  // namespace

SignSet ProductSigns(SignSet a, SignSet b) {
  SignSet signs = (a | b) & kZero;
  if ((a & kPositive) != 0) signs |= b;
  if ((a & kNegative) != 0) signs |= Mirrored(b);
  return signs;
}

Claim Constant(bool holds) { return {holds ? Clause::Kind::kAll : Clause::Kind::kAny}; }

Claim Connected(Clause::Kind kind, std::vector<Claim> parts) {
  Claim whole{kind};
  for (Claim& part : parts) {
    if (part.kind == kind) {
      std::ranges::move(part.parts, std::back_inserter(whole.parts));
    } else if (!part.IsLiteral() && part.parts.empty()) {
      return std::move(part);
    } else {
      whole.parts.push_back(std::move(part));
    }
  }
  return whole.parts.size() == 1 ? std::move(whole.parts.front()) : std::move(whole);
}

Claim Literal(const Factored& value, SignSet signs) {
  if (value.sign == 0) return Constant((signs & kZero) != 0);
  if (signs == 0 || signs == kAnySign) return Constant(signs != 0);
  if (value.sign < 0) signs = Mirrored(signs);
  // A factor whose sign does not matter only has to vanish, or not to.
  const bool allows_zero = (signs & kZero) != 0;
  const bool is_symmetric = signs == Mirrored(signs);
  std::vector<Claim> parts;
  for (const Id id : is_symmetric ? FactorsOf(value) : value.even)
    parts.push_back({Clause::Kind::kAtom, {}, {id}, allows_zero ? kZero : kNotZero});
  if (!is_symmetric) {
    parts.push_back(value.odd.empty() ? Constant((signs & kPositive) != 0)
                                      : Claim{Clause::Kind::kAtom, {}, value.odd, signs});
  }
  return Connected(allows_zero ? Clause::Kind::kAny : Clause::Kind::kAll, std::move(parts));
}

Factored Times(const Factored& a, const Factored& b) {
  Factored product{a.sign * b.sign};
  std::ranges::set_symmetric_difference(a.odd, b.odd, std::back_inserter(product.odd));
  std::set<Id> all;
  for (const Ids* list : {&a.odd, &a.even, &b.odd, &b.even}) all.insert(list->begin(), list->end());
  std::ranges::set_difference(all, product.odd, std::back_inserter(product.even));
  return product;
}

std::vector<Claim> Conjuncts(Claim claim) {
  if (claim.kind == Clause::Kind::kAll) return std::move(claim.parts);
  return {std::move(claim)};
}

Ids PolynomialsOf(const Claim& claim) {
  if (claim.IsLiteral()) return claim.factors;
  std::set<Id> ids;
  Gather(claim, ids);
  return {ids.begin(), ids.end()};
}

Indices VariablesOf(const Claim& claim, const Table& table) {
  if (claim.IsUnit()) return table.UsedBy(claim.factors.front());
  std::set<std::size_t> variables;
  for (const Id id : PolynomialsOf(claim))
    variables.insert(table.UsedBy(id).begin(), table.UsedBy(id).end());
  return {variables.begin(), variables.end()};
}

bool IsStrict(const Claim& claim) {
  return (claim.signs & kZero) == 0 && std::ranges::all_of(claim.parts, IsStrict);
}

}  // namespace roadmap::cylinders
