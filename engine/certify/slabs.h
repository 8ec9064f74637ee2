// Proves that the zeros of some equations form one sheet along an arc, or round a point.
//
// X(s), |s| ≤ 1, is a polynomial arc. Its *slab* at s is the box about X(s) of radius r in the free
// coordinates of a chart and R ≥ r in its pivots. If over all slabs, in maximum norms,
//     |I - Y·∂f/∂pivots| ≤ ρ ≤ 1/2   and   |Y·f(X(s))| + |Y·∂f/∂free|·r + ρ·R < R,
// then by Krawczyk's argument the zeros of f in each slab are a graph over its free coordinates,
// and move continuously with s.
#pragma once

#include <cstddef>
#include <optional>

#include "engine/certify/chart.h"

namespace roadmap {

struct Slabs {
  Indices pivots;
  Matrix<Float> preconditioner;  ///< Y.
  Float free_radius;
  Float pivot_radius;
};

/// Slabs with r ≥ 2·`gap` for the program's first `equations`, if that is proved. It leaves
/// `models` set to them, so that the program's other polynomials can be bounded there.
template <class Real>
std::optional<Slabs> ProveSlabs(const MonomialProgram& program, std::size_t equations,
                                TaylorModels<Real>& models, const Matrix<Real>& arc,
                                const Float& gap);

/// Whether the zeros of the first `equations` within `radius` of `centre`, in the maximum norm, lie
/// in one *cell*: a connected sheet on which none of the program's other polynomials vanishes. It
/// is tried in doubles, and then at `bits`. False means "not proved".
bool IsOneCellNear(const MonomialProgram& program, std::size_t equations, const Box& centre,
                   const Float& radius, slong bits);

/// A bound on the distance between two boxes' points, in the maximum norm on `centre`'s
/// coordinates.
Float GapBetween(const Box& centre, const Box& box);

template <class Real>
Matrix<Float> InFloats(const Matrix<Real>& matrix) {
  Matrix<Float> floats;
  for (const std::vector<Real>& row : matrix) floats.emplace_back(row.begin(), row.end());
  return floats;
}

}  // namespace roadmap
