// Finite sets of points over the algebraic closure of a prime field.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "engine/arithmetic/residue_ring.h"
#include "engine/solve/modular_points.h"

namespace roadmap::determinantal {

/// Points that are conjugate, or that were found together. It is never empty.
using PointBlock = ModularPoints;

inline std::size_t SizeOf(const PointBlock& block) { return block.q.Degree(); }

/// A disjoint union. The blocks need not share a linear form.
using PointBlocks = ModularUnion;

std::size_t CountOf(const PointBlocks& points);

/// The union of part(0), ..., part(count - 1), which are found in parallel.
PointBlocks UnionOver(std::size_t count, Context& context,
                      const std::function<PointBlocks(std::size_t)>& part);

/// `ModularPoints::OfQuotients`. @throws UnluckyDraw where that gives nothing.
PointBlock BlockOfQuotients(const ModularPolynomial& q,
                            const std::vector<ModularPolynomial>& numerators,
                            const ModularPolynomial& denominator);

/// The points of a parametrization. @throws UnluckyDraw if q is not squarefree.
PointBlock BlockOf(const ModularParametrization& set);

/// Zeros of a system, among which are all of its isolated ones.
struct Candidates {
  PointBlocks points;  ///< One block, or none.
  /// Has the roots of the block's q. If a point is isolated, the multiplicity of its root bounds
  /// its nilpotency: the least power of its maximal ideal that is zero in its local algebra.
  ModularPolynomial eliminant;
  /// Bounds the multiplicity of every isolated point. Without it, that of its root does.
  std::optional<std::size_t> most_multiplicity = std::nullopt;
};

}  // namespace roadmap::determinantal
