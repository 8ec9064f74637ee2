// Reads the parametrization of a `points` statement.
#pragma once

#include "engine/problem/arithmetic_builder.h"

namespace roadmap {

/// Reads "(T, 1/T) where T^2 = 2" to the end of the statement. The parameter is the one name after
/// "where" that is no constant of `outer`. Any divisor is allowed, also of the whole list, and q'
/// is the derivative of the equation's left side less its right.
PointFamily ReadFamily(TokenCursor& cursor, const Scope& outer,
                       const ArithmeticBuilder& outer_builder, const Limits& limits);

}  // namespace roadmap
