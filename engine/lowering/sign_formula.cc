#include "engine/lowering/sign_formula.h"

#include <algorithm>
#include <utility>

namespace roadmap {
namespace {

using Conjunctions = std::vector<Conjunction>;

SignFormula Connected(Clause::Kind kind, SignFormula a, SignFormula b) {
  SignFormula whole{kind};
  for (SignFormula* part : {&a, &b}) {
    if (part->kind == kind) {
      for (SignFormula& inner : part->parts) whole.parts.push_back(std::move(inner));
    } else if (part->kind != Clause::Kind::kAtom && part->parts.empty()) {
      return std::move(*part);
    } else {
      whole.parts.push_back(std::move(*part));
    }
  }
  return whole.parts.size() == 1 ? std::move(whole.parts.front()) : std::move(whole);
}

/// Their union, if they differ in the signs of one polynomial alone.
std::optional<Conjunction> Merged(const Conjunction& a, const Conjunction& b) {
  const auto first_unsaid = [](const Conjunction& own, const Conjunction& other) {
    return std::ranges::find_if(own.parts(),
                                [&](const SignCondition& c) { return !other.Says(c); });
  };
  const auto in_a = first_unsaid(a, b);
  const auto in_b = first_unsaid(b, a);
  if (in_a == a.parts().end() || in_b == b.parts().end() || !(in_a->value == in_b->value))
    return std::nullopt;
  Conjunction merged;
  for (SignCondition condition : a.parts()) {
    if (condition.value == in_a->value) condition.signs |= in_b->signs;
    merged.Add(std::move(condition));
  }
  Conjunction part = merged;
  part.Add(*in_b);
  return b.Says(merged) && part.Says(b) ? std::optional(std::move(merged)) : std::nullopt;
}

void Unite(Conjunctions& members, Conjunction next) {
  if (next.IsVoid() ||
      std::ranges::any_of(members, [&](const Conjunction& member) { return next.Says(member); })) {
    return;
  }
  std::erase_if(members, [&](const Conjunction& member) { return member.Says(next); });
  for (auto member = members.begin(); member != members.end(); ++member) {
    if (std::optional<Conjunction> merged = Merged(*member, next)) {
      members.erase(member);
      return Unite(members, std::move(*merged));
    }
  }
  members.push_back(std::move(next));
}

Conjunctions ByFactors(const SignCondition& condition) {
  const bool splits =
      (condition.signs == kZero || condition.signs == kNotZero) && condition.value.Degree() > 1;
  Conjunctions members(1);
  for (Polynomial& factor :
       splits ? condition.value.IrreducibleFactors() : Polynomials{condition.value}) {
    if (condition.signs == kZero && !members.back().parts().empty()) members.emplace_back();
    members.back().Add({std::move(factor), condition.signs, condition.line});
  }
  std::erase_if(members, [](const Conjunction& member) { return member.IsVoid(); });
  return members;
}

}  // namespace

SignSet SignsOf(Relation relation) {
  return (Holds(relation, -1) ? kNegative : 0) | (Holds(relation, 0) ? kZero : 0) |
         (Holds(relation, 1) ? kPositive : 0);
}

SignSet Mirrored(SignSet signs) {
  return ((signs & kNegative) != 0 ? kPositive : 0) | (signs & kZero) |
         ((signs & kPositive) != 0 ? kNegative : 0);
}

SignFormula Truth(bool holds) { return {holds ? Clause::Kind::kAll : Clause::Kind::kAny}; }
SignFormula Stated(SignCondition condition) {
  return {Clause::Kind::kAtom, {}, std::move(condition)};
}

SignFormula operator&(SignFormula a, SignFormula b) {
  return Connected(Clause::Kind::kAll, std::move(a), std::move(b));
}
SignFormula operator|(SignFormula a, SignFormula b) {
  return Connected(Clause::Kind::kAny, std::move(a), std::move(b));
}

Conjunction::Conjunction(const std::vector<Condition>& conditions) {
  for (const Condition& condition : conditions)
    Add({condition.value, SignsOf(condition.relation), condition.line});
}

void Conjunction::Add(SignCondition condition) {
  const int sign = condition.value.Content().Sign();
  if (condition.value.Degree() <= 0) {
    is_void_ |= (condition.signs & (sign < 0 ? kNegative : sign == 0 ? kZero : kPositive)) == 0;
    return;
  }
  if (condition.signs == kAnySign) return;
  if (sign < 0) condition.signs = Mirrored(condition.signs);
  condition.value = condition.value.Primitive();
  const auto same = std::ranges::find(parts_, condition.value, &SignCondition::value);
  if (same == parts_.end()) return parts_.push_back(std::move(condition));
  same->signs &= condition.signs;
  is_void_ |= same->signs == 0;
}

void Conjunction::Add(const Conjunction& other) {
  is_void_ |= other.is_void_;
  for (const SignCondition& condition : other.parts_) Add(condition);
}

bool Conjunction::Says(const SignCondition& condition) const {
  const auto same = std::ranges::find(parts_, condition.value, &SignCondition::value);
  return same != parts_.end() && (same->signs & ~condition.signs) == 0;
}

bool Conjunction::Says(const Conjunction& other) const {
  return std::ranges::all_of(other.parts_,
                             [&](const SignCondition& condition) { return Says(condition); });
}

std::vector<Condition> Conjunction::Conditions() const {
  if (is_void_) return {{Polynomial(1), Relation::kEqual, 0}};
  std::vector<Condition> conditions;
  for (const auto& [value, signs, line] : parts_) {
    const Relation relation = signs == kZero         ? Relation::kEqual
                              : signs == kNotZero    ? Relation::kNotEqual
                              : (signs & kZero) == 0 ? Relation::kGreater
                                                     : Relation::kGreaterOrEqual;
    conditions.push_back({(signs & kNotZero) == kNegative ? -value : value, relation, line});
  }
  return conditions;
}

std::optional<Conjunctions> AsUnion(const SignFormula& formula, std::size_t most,
                                    const Context& context) {
  if (formula.condition) return ByFactors(*formula.condition);
  const bool is_all = formula.kind == Clause::Kind::kAll;
  std::vector<Conjunctions> parts;
  for (const SignFormula& part : formula.parts) {
    std::optional<Conjunctions> own = AsUnion(part, most, context);
    if (!own) return std::nullopt;
    parts.push_back(std::move(*own));
  }
  // Single conditions come first, since they rule out cases of the others.
  if (is_all)
    std::ranges::stable_sort(parts, {}, [](const Conjunctions& part) { return part.size(); });
  Conjunctions members(is_all ? 1 : 0);
  for (const Conjunctions& part : parts) {
    for (const Conjunction& first : is_all ? std::exchange(members, {}) : Conjunctions(1)) {
      for (const Conjunction& second : part) {
        context.Checkpoint();
        Conjunction both = first;
        both.Add(second);
        Unite(members, std::move(both));
        if (members.size() > most) return std::nullopt;
      }
    }
  }
  return members;
}

}  // namespace roadmap
