// A *claim* is "and" and "or" over the signs of factored polynomials. Its leaves are *literals*:
//
//     x²·(y - 1)·(y + 1) > 0     is     all( x ≠ 0,  (y - 1)·(y + 1) > 0 )
#pragma once

#include <vector>

#include "engine/cylinders/table.h"
#include "engine/lowering/sign_formula.h"

namespace roadmap::cylinders {

struct Claim {
  Clause::Kind kind = Clause::Kind::kAll;
  std::vector<Claim> parts = {};  ///< With none, kAll is true and kAny false.
  /// For a literal: the product of these distinct polynomials has one of the signs.
  Ids factors = {};
  SignSet signs = 0;

  bool IsLiteral() const { return kind == Clause::Kind::kAtom; }
  /// A literal with one factor.
  bool IsUnit() const { return factors.size() == 1; }
  bool IsTrue() const { return kind == Clause::Kind::kAll && parts.empty(); }
  bool IsFalse() const { return kind == Clause::Kind::kAny && parts.empty(); }
  bool operator==(const Claim&) const = default;
};

inline SignSet SignSetOf(int sign) { return sign < 0 ? kNegative : sign == 0 ? kZero : kPositive; }
/// The signs that a product can have.
SignSet ProductSigns(SignSet a, SignSet b);

Claim Constant(bool holds);
/// Of kind kAll or kAny, flattened, and without the parts that cannot matter.
Claim Connected(Clause::Kind kind, std::vector<Claim> parts);
Claim Literal(const Factored& value, SignSet signs);
inline Claim Unit(Id id, SignSet signs) { return Literal({1, {id}}, signs); }
/// The product of the two.
Factored Times(const Factored& a, const Factored& b);

/// The parts that must all hold.
std::vector<Claim> Conjuncts(Claim claim);
/// Each in increasing order.
Ids PolynomialsOf(const Claim& claim);
Indices VariablesOf(const Claim& claim, const Table& table);
/// Whether no literal allows zero, so that the set is open.
bool IsStrict(const Claim& claim);

}  // namespace roadmap::cylinders
