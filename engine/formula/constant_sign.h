// The exact sign of an expression without variables, such as sqrt(2)*sqrt(3) - sqrt(6).
//
// Enclosures of growing precision prove a sign that is not zero. Zero is proved by a separation
// bound (Burnikel, Funke, Mehlhorn, Schirra and Schmitt, "A separation bound for real algebraic
// expressions"): if the number is U/L for algebraic integers of a field of degree D, whose
// conjugates are at most u and l in size, then it is 0 or at least 1/(l·u^(D-1)) in size. This
// covers roots, and the sines and cosines of rational multiples of π.
#pragma once

#include <optional>

#include "engine/arithmetic/ball.h"
#include "engine/formula/expressions.h"

namespace roadmap {

/// At the working precision. @pre The node reads no variable, and is defined.
Ball EncloseConstant(const Expressions& expressions, Expressions::Node node);

/// A rational that agrees with it to `bits` bits, or 0 if it cannot be told from that.
Rational NearConstant(const Expressions& expressions, Expressions::Node node, slong bits);

/// -1, 0 or 1. Nothing if it cannot be told from zero, as with cos(1)^2 + sin(1)^2 - 1, or if the
/// proof would be too long. @pre As above.
std::optional<int> SignOfConstant(const Expressions& expressions, Expressions::Node node);

}  // namespace roadmap
