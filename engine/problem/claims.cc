#include "engine/problem/claims.h"

#include <array>
#include <utility>

namespace roadmap {
namespace {

void AppendFlat(Clause::Kind kind, Claims& parts, Claim claim) {
  if (claim.kind != kind) return parts.push_back(std::move(claim));
  for (Claim& part : claim.parts) parts.push_back(std::move(part));
}

Claim Gathered(Clause::Kind kind, Claims parts) {
  if (parts.size() == 1) return std::move(parts.front());
  Claim whole{kind};
  for (Claim& part : parts) AppendFlat(kind, whole.parts, std::move(part));
  return whole;
}

}  // namespace

Claim Compared(Value left, Relation relation, Value right, const Token& place) {
  return {Clause::Kind::kAtom, {}, std::move(left), relation, std::move(right), place};
}

Claim AllOf(Claims parts) { return Gathered(Clause::Kind::kAll, std::move(parts)); }
Claim AnyOf(Claims parts) { return Gathered(Clause::Kind::kAny, std::move(parts)); }

Claim Negated(Claim claim) {
  using enum Relation;
  constexpr std::array kOpposites = {kNotEqual, kEqual,       kGreaterOrEqual,
                                     kGreater,  kLessOrEqual, kLess};
  if (claim.kind == Clause::Kind::kAtom) {
    claim.relation = kOpposites.at(static_cast<std::size_t>(claim.relation));
  } else {
    claim.kind = claim.kind == Clause::Kind::kAll ? Clause::Kind::kAny : Clause::Kind::kAll;
    for (Claim& part : claim.parts) part = Negated(std::move(part));
  }
  return claim;
}

void Conjoin(Claims& all, Claim claim) { AppendFlat(Clause::Kind::kAll, all, std::move(claim)); }

Relation OrientedRelation(Relation relation) {
  if (relation == Relation::kLess) return Relation::kGreater;
  return relation == Relation::kLessOrEqual ? Relation::kGreaterOrEqual : relation;
}

Value OrientedDifference(const Claim& comparison, ArithmeticBuilder& build) {
  const bool is_flipped = OrientedRelation(comparison.relation) != comparison.relation;
  return build.Add(is_flipped ? comparison.right : comparison.left,
                   is_flipped ? comparison.left : comparison.right, true, comparison.place);
}

}  // namespace roadmap
