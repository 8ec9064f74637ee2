// The points of a product, from points of its factors.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/answers/answers.h"

namespace roadmap {

/// Some points of one factor, on these axes of the whole.
struct FactorPoints {
  std::span<const std::size_t> axes;
  std::span<const Coordinates> points;
};

/// How many ways there are to take one point from each factor.
inline double CountCombinations(const std::vector<FactorPoints>& factors) {
  double count = 1;
  for (const FactorPoints& factor : factors) count *= static_cast<double>(factor.points.size());
  return count;
}

/// All of them, with the last factor's point changing fastest.
inline std::vector<Coordinates> Combinations(const std::vector<FactorPoints>& factors,
                                             std::size_t axes) {
  std::vector<Coordinates> all(static_cast<std::size_t>(CountCombinations(factors)),
                               Coordinates(axes));
  for (std::size_t i = 0; i < all.size(); ++i) {
    for (std::size_t f = factors.size(), rest = i; f-- > 0; rest /= factors[f].points.size()) {
      const Coordinates& part = factors[f].points[rest % factors[f].points.size()];
      for (std::size_t j = 0; j < part.size(); ++j) all[i][factors[f].axes[j]] = part[j];
    }
  }
  return all;
}

}  // namespace roadmap
