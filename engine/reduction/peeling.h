// Takes variables out of a claim, one *peel* at a time, and keeps its components.
//
//     y = x², 0 < z < y, x < 3     loses y and z, and leaves the *base*     x ≠ 0, x < 3
//
// Above each point of the base, the values of a peeled variable are a point or an interval, and one
// of them can be chosen continuously. So the set and its base have the same components, and the
// same homotopy type.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/reduction/translation.h"

namespace roadmap::reduction {

struct Peel {
  enum class Kind : std::uint8_t {
    /// An equation a·x + b = 0 gives it, and a vanishes nowhere on the set.
    kSolved,
    /// Only inequalities that are linear in it read it, with slopes that keep their signs. Each
    /// lower bound must lie below each upper one, as Fourier and Motzkin have it.
    kBounded,
    /// Only inequalities read it, and all are best met at one end of its range.
    kMonotone,
    /// It occurs only in powers, and `image` = sign(x)·|x|^exponent takes its place.
    kPower,
    /// No peel but its reverse: the variable was added to name a linear form. `PeelOff` gives none.
    kNamed,
  };

  Kind kind;
  std::size_t variable;
  /// What it must meet above a point of the base: for the first three kinds, units.
  Claim condition = {};
  std::size_t image = 0;
  slong exponent = 1;
};

struct Peeled {
  Claim base;
  Indices variables;             ///< Those of the base.
  std::vector<Peel> peels = {};  ///< In the order in which they were taken.
};

struct PeelingRules {
  bool takes_monotone = true;
  slong least_exponent = 2;
  /// A substitution is left undone if it is forecast to give more terms.
  double most_terms = 3000;
};

/// @throws OutOfWork.
Peeled PeelOff(const Claim& claim, const Indices& variables, const PeelingRules& rules,
               Table& table, Budget& budget);

}  // namespace roadmap::reduction
