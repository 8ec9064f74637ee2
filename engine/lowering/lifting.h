// Expressions as polynomials, with a *hidden variable* for each root, reciprocal, absolute value
// and algebraic constant in them.
//
//     sqrt(x) + 1/y     becomes     s + r,     where s² = x, s ≥ 0 and r·y = 1.
//
// Each hidden variable is a continuous function of the declared ones, where the expressions are
// defined. So a set and its lifted copy are homeomorphic. max(a, b) is (a + b + |a - b|)/2, and the
// sines and cosines of rational multiples of π are polynomials in one number 2·cos(2π/N).
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/formula/formula.h"
#include "engine/geometry/axes.h"
#include "engine/runtime/context.h"
#include "engine/solve/algebraic_point.h"

namespace roadmap {

struct HiddenVariable {
  enum class Kind : std::uint8_t { kReciprocal, kAbs, kRoot, kCosine };

  Kind kind;
  std::size_t index;  ///< Among the polynomials' variables.
  /// In earlier variables. For kCosine, a constant between it and the other roots of its equation.
  Polynomial operand;
  /// It vanishes where the variable has its value. Except for kReciprocal, it is monic in it.
  Polynomial equation;
  std::size_t order = 0;           ///< The degree of `equation` in it.
  std::optional<Ball> value = {};  ///< If it is a constant.
  std::size_t line = 0;

  bool IsNonnegative() const {
    return kind == Kind::kAbs || (kind == Kind::kRoot && order % 2 == 0);
  }
};

struct Lifting {
  std::size_t declared = 0;  ///< The count of the axes' variables. The hidden ones follow them.
  std::vector<HiddenVariable> hidden = {};
  Polynomials values = {};   ///< One for each atom that was given.
  Polynomials circles = {};  ///< cos² + sin² - 1 for each angle.

  std::size_t variables() const { return declared + hidden.size(); }
};

/// `scales`, if given, has a whole number m for each axis. An angle q then stands as the cosine and
/// sine of q/m.
/// @throws Error of kind kUnsupported, with the reason NOT_ALGEBRAIC, at an angle outside sines and
/// cosines or at a constant such as π or cos(1), and of kind kLimit if there is too much to hide.
Lifting Lift(const Expressions& expressions, std::span<const Atom> atoms, const Axes& axes,
             const Context& context, std::span<const slong> scales = {});

/// At a solution of the hidden variables' equations, whether each is the root that is meant.
bool IsOnRightSheet(const AlgebraicPoint& point, const Lifting& lifting);

/// Entry k is the coefficient of the variable's k-th power. There is at least one.
Polynomials CoefficientsIn(Polynomial polynomial, std::size_t variable);
/// The remainder on division by the hidden variable's equation. @pre It is no reciprocal.
Polynomial Reduced(const Polynomial& polynomial, const HiddenVariable& hidden);
Polynomial Raised(const Polynomial& base, std::size_t exponent);

}  // namespace roadmap
