// Expressions such as q1 + 2*q2 - pi/3, which stand inside sines and cosines and in limits.
#pragma once

#include <cstddef>
#include <map>
#include <optional>

#include "engine/formula/expressions.h"

namespace roadmap {

/// Σ slopes[i]·x_i + half_turns·π + constant.
struct LinearForm {
  std::map<std::size_t, Rational> slopes = {};  ///< None is zero.
  Rational half_turns = 0;
  Rational constant = 0;
};

/// Nothing unless it is made of variables, π and rationals by sums and by rational multiples.
std::optional<LinearForm> LinearFormOf(const Expressions& expressions, Expressions::Node node);

}  // namespace roadmap
