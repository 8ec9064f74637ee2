// Bounds over -1 ≤ s ≤ 1 for polynomials in s with ball coefficients, lowest power first.
#pragma once

#include "engine/arithmetic/ball.h"

namespace roadmap {

/// sum ← sum + a·b, in full.
void AddSeriesProduct(Box& sum, const Box& a, const Box& b);

/// The least coefficient in Bernstein's basis, which is exact for a monotone enough polynomial.
Float LowerBound(Box series);

/// Encloses log(series(s) + e) for all |e| ≤ `remainder`. @pre series ≥ `least` > `remainder`.
Box LogSeries(const Box& series, const Ball& least, const Ball& remainder);

}  // namespace roadmap
