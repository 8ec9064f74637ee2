// Equations and inequalities as they were stated, and their splitting into a product.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/arithmetic/matrix.h"
#include "engine/polynomials/polynomial.h"
#include "engine/problem/problem.h"

namespace roadmap {

/// value `relation` 0, where the relation is =, ≠, > or ≥.
struct Condition {
  Polynomial value;
  Relation relation;
  std::size_t line;

  bool Allows(int sign) const {
    if (sign == 0) return relation == Relation::kEqual || relation == Relation::kGreaterOrEqual;
    return relation == Relation::kNotEqual || (sign > 0 && relation != Relation::kEqual);
  }
};

/// Conditions in some of a problem's variables, renamed x_0, x_1, ...
struct Block {
  Indices variables;
  std::vector<Condition> conditions;
  Indices angles = {};  ///< Those of x_0, x_1, ... that are cosines; each has its sine next.
};

/// The finest blocks whose product is the set, in the order of their first variables.
std::vector<Block> IndependentBlocks(const std::vector<Condition>& conditions,
                                     std::size_t variables, const Indices& angles = {});

}  // namespace roadmap
