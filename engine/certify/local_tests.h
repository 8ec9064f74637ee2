// What ball arithmetic can prove about a matrix. `false` means "not proved".
#pragma once

#include <cstddef>

#include "engine/arithmetic/ball.h"
#include "engine/arithmetic/matrix.h"

namespace roadmap {

/// Whether every matrix in `matrix` has at least the given rank.
bool ProvesRank(const Matrix<Ball>& matrix, std::size_t rank);

}  // namespace roadmap
