// Enclosures of expressions at a point, in Arb, to any precision.
#pragma once

#include <span>
#include <vector>

#include "engine/arithmetic/ball.h"
#include "engine/formula/expressions.h"

namespace roadmap {

/// At the working precision, one for each output. A ball holds the value wherever in `point` that
/// is defined; it is infinite if a divisor may be zero.
Box EncloseValues(const Expressions& expressions, std::span<const Expressions::Node> outputs,
                  const Box& point);

}  // namespace roadmap
