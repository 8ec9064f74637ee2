// A set as a tree of "and" and "or" over comparisons, in the coordinates that the user declared.
//
// An *atom* compares one expression with zero. `x < 4 or not (y <= 1 or sqrt(x) = 3)` becomes
//
//     all( x >= 0,  any( 4 - x > 0,  all( y - 1 > 0,  sqrt(x) - 3 != 0 ) ) )
//
// for each "not" is pushed down into the atoms, and the conditions under which the expressions are
// defined (an even root's radicand >= 0, a divisor != 0) stand at the root.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/formula/expressions.h"

namespace roadmap {

enum class Relation : std::uint8_t {
  kEqual,
  kNotEqual,
  kLess,
  kLessOrEqual,
  kGreater,
  kGreaterOrEqual
};

/// Whether a number of the given sign stands in that relation to zero.
bool Holds(Relation relation, int sign);

/// value `relation` 0, where the relation is =, ≠, > or ≥.
struct Atom {
  Expressions::Node value;
  Relation relation;
  std::size_t line;  ///< In the problem's text.
};

struct Clause {
  enum class Kind : std::uint8_t { kAtom, kAll, kAny };

  Kind kind = Kind::kAll;
  std::size_t atom = 0;            ///< For kAtom, its index.
  std::vector<Clause> parts = {};  ///< With none, kAll holds everywhere and kAny nowhere.
};

struct Formula {
  /// For each variable, whether it is an angle without limits: a point of the circle, in whose
  /// radians every atom has the period 2π. An angle with limits is a real number like any other,
  /// and its limits are atoms.
  std::vector<bool> wraps;
  Expressions expressions;
  std::vector<Atom> atoms;
  Clause root;  ///< Of kind kAll.

  std::size_t variables() const { return wraps.size(); }
};

}  // namespace roadmap
