// Systems whose solutions are known, because they were chosen first.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/arithmetic/matrix.h"
#include "engine/runtime/random.h"
#include "engine/solve/integer_system.h"

namespace roadmap::testing {

/// A grid of integer points in three variables, bent by a polynomial map with a polynomial inverse.
struct PlantedSystem {
  /// With `is_doubled`, some of the points are double.
  explicit PlantedSystem(Random& random, bool is_doubled = false) {
    const std::int64_t a = random.NonZero(5);
    const std::int64_t b = random.NonZero(5);
    const Polynomial x = Polynomial::Variable(0);
    const Polynomial y = Polynomial::Variable(1);
    const Polynomials bent = {x, y - x * x * a, Polynomial::Variable(2) - x * y * b};
    Matrix<std::int64_t> grid(3);
    for (std::size_t i = 0; i < 3; ++i) {
      Polynomial product(1);
      for (std::int64_t value = random.NonZero(9); grid[i].size() < 2 + (i == 0 ? 1 : 0);
           value += 1 + static_cast<std::int64_t>(random.Below(5))) {
        grid[i].push_back(value);
        product = product * (bent[i] - value);
      }
      if (is_doubled && i == 0) product = product * (x - grid[0][0]);
      // The sum has the same zeros, and no longer shows the grid.
      system.equations.push_back(i == 0 ? product : product + system.equations.back() * y);
    }
    for (const std::int64_t u : grid[0]) {
      for (const std::int64_t v : grid[1]) {
        const std::int64_t second = v + a * u * u;
        for (const std::int64_t w : grid[2]) points.push_back({u, second, w + b * u * second});
      }
    }
  }

  System system{{}, 3};
  Matrix<std::int64_t> points;  ///< Twelve.
};

inline Residue ResidueOf(std::int64_t number, const PrimeField& field) {
  return static_cast<Residue>(fmpz_fdiv_ui(Integer(number).get(), field.prime()));
}

}  // namespace roadmap::testing
