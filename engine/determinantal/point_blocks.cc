#include "engine/determinantal/point_blocks.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "engine/runtime/error.h"

namespace roadmap::determinantal {

std::size_t CountOf(const PointBlocks& points) {
  std::size_t count = 0;
  for (const PointBlock& block : points) count += SizeOf(block);
  return count;
}

PointBlocks UnionOver(std::size_t count, Context& context,
                      const std::function<PointBlocks(std::size_t)>& part) {
  std::vector<PointBlocks> parts(count);
  context.ParallelFor(count, [&](std::size_t i) { parts[i] = part(i); });
  PointBlocks points;
  for (PointBlocks& blocks : parts) std::ranges::move(blocks, std::back_inserter(points));
  return points;
}

PointBlock BlockOfQuotients(const ModularPolynomial& q,
                            const std::vector<ModularPolynomial>& numerators,
                            const ModularPolynomial& denominator) {
  std::optional<PointBlock> block = ModularPoints::OfQuotients(q, numerators, denominator);
  if (!block) throw UnluckyDraw("a parametrization has a pole at one of its points");
  return std::move(*block);
}

PointBlock BlockOf(const ModularParametrization& set) {
  return BlockOfQuotients(set.q, set.v, set.q.Apply(nmod_poly_derivative));
}

}  // namespace roadmap::determinantal
