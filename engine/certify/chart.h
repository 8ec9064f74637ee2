// A *chart* of the zeros of c equations: near a point where their gradients are independent, they
// give c coordinates, the *pivots*, as functions of the others, which are *free*. On the circle
// x² + y² = 1 near (0, 1), y is the pivot and x is free.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "engine/certify/evaluation.h"

namespace roadmap {

/// The coordinates that are no pivots, in increasing order.
inline Indices FreeCoordinates(const Indices& pivots, std::size_t variables) {
  Indices free;
  for (std::size_t i = 0; i < variables; ++i) {
    if (std::ranges::count(pivots, i) == 0) free.push_back(i);
  }
  return free;
}

/// Well-conditioned pivots for the first `rank` gradients.
template <class Real>
std::optional<Indices> PivotsFor(Matrix<Real> gradients, std::size_t variables, std::size_t rank) {
  gradients.resize(rank);
  std::optional<Pivots> pivots = ChoosePivots(std::move(gradients), variables, rank);
  if (!pivots) return std::nullopt;
  pivots->columns.resize(rank);
  return pivots->columns;
}

/// The tangent vectors that have the given free coordinates.
template <class Scalar>
std::optional<Matrix<Scalar>> Tangents(const Matrix<Scalar>& gradients, std::size_t variables,
                                       const Indices& pivots, const Matrix<Scalar>& directions) {
  const Indices free = FreeCoordinates(pivots, variables);
  Matrix<Scalar> tangents(directions.size(), std::vector<Scalar>(variables));
  Matrix<Scalar> drifts(directions.size());
  for (std::size_t v = 0; v < directions.size(); ++v) {
    for (std::size_t j = 0; j < free.size(); ++j) tangents[v][free[j]] = directions[v][j];
    for (std::size_t i = 0; i < pivots.size(); ++i) {
      drifts[v].push_back(-Dot(gradients[i], tangents[v]));
    }
  }
  const std::optional<Matrix<Scalar>> solved = Solved(SquareAt(gradients, pivots), drifts);
  if (!solved) return std::nullopt;
  for (std::size_t v = 0; v < directions.size(); ++v) {
    for (std::size_t i = 0; i < pivots.size(); ++i) tangents[v][pivots[i]] = (*solved)[v][i];
  }
  return tangents;
}

}  // namespace roadmap
