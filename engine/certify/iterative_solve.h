// Encloses the solution of a linear system in balls, with an inverse in doubles alone.
//
// Let Y be that inverse, and r = v - A·x for a guess x. The error d of x has d = Y·r + (I - Y·A)·d.
// If |Y·r| + |I - Y·A|·w < w for some positive w, then A is invertible and |d| < w, so d lies
// within |I - Y·A|·w of Y·r. Each round gains some 45 bits for n² operations in Arb, where
// elimination takes n³.
#pragma once

#include <optional>

#include "engine/arithmetic/ball.h"
#include "engine/arithmetic/matrix.h"

namespace roadmap {

/// a⁻¹·v. Nothing if `a` is too wide or too ill-conditioned, or the precision too high, for this
/// way.
std::optional<Box> SolvedByIteration(const Matrix<Ball>& a, const Box& v);

}  // namespace roadmap
