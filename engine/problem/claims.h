// What a text states, before it is known which angles have limits.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/problem/arithmetic_builder.h"

namespace roadmap {

/// A comparison of two values, or all or any of other claims.
struct Claim {
  Clause::Kind kind = Clause::Kind::kAll;
  std::vector<Claim> parts = {};
  Value left = {};
  Relation relation = Relation::kEqual;
  Value right = {};
  Token place = {};
};

using Claims = std::vector<Claim>;

Claim Compared(Value left, Relation relation, Value right, const Token& place);
/// The one part, if there is only one.
Claim AllOf(Claims parts);
Claim AnyOf(Claims parts);
/// By De Morgan's laws.
Claim Negated(Claim claim);
/// Adds the claim to a list that must hold whole, in parts if it has the kind kAll.
void Conjoin(Claims& all, Claim claim);

/// The difference of the two sides that an atom compares with zero by =, ≠, > or ≥.
Value OrientedDifference(const Claim& comparison, ArithmeticBuilder& build);
Relation OrientedRelation(Relation relation);

}  // namespace roadmap
