// The two meanings of a vertical bar: |x| is an absolute value, and (x < 0) | (x > 1) a union.
#pragma once

#include <span>
#include <vector>

#include "engine/problem/token.h"

namespace roadmap {

/// The tokens with "∨" for each | or || that joins two claims, and with "|" and round brackets
/// about the operand for each absolute value.
/// @throws Error if a bar is never closed, or if the bars can be paired in two ways.
std::vector<Token> WithBarsResolved(std::span<const Token> tokens);

}  // namespace roadmap
