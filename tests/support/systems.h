// Polynomial systems for the tests of the engine's lower layers.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "engine/geometry/algebraic_set.h"
#include "tests/support/problems.h"

namespace roadmap::testing {

class WithSetting : public ::testing::Test {
 protected:
  AlgebraicSet SetOf(const std::string& problem) {
    const System system = SystemOf(problem);
    return {system.equations, system.unknowns, setting_};
  }

  Context context_{{.threads = 2}};
  SolverSetting setting_{context_, Random(1)};
};

inline std::string DenseSystem(const std::vector<int>& degrees, Random& random) {
  std::string text = Declaration(degrees.size());
  for (const int degree : degrees) text += DensePolynomial(degrees.size(), degree, random) + "\n";
  return text;
}

/// A polynomial in x and y.
inline Polynomial InPlane(const std::string& text) {
  return SystemOf("variables x, y\n" + text).equations.front();
}

/// Between -1 and 1, with all 53 bits in use.
inline double DrawDouble(Random& random) {
  return static_cast<double>(random.NonZero(std::int64_t{1} << 53)) * 0x1p-53;
}

/// Of about this length, and of either sign.
inline Integer DrawInteger(slong bits, Random& random) {
  Integer number = random.NonZero(9);
  while (number.Bits() < bits) number = number * random.NonZero(1 << 10);
  return Computed<Integer>(fmpz_add_ui, number.get(), random.Below(9));
}

/// Whether the ball holds the number, decided exactly.
inline bool Holds(const Ball& ball, const Rational& number) {
  return arb_contains_fmpq(ball.get(), number.get()) != 0;
}

}  // namespace roadmap::testing
