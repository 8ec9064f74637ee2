#include "engine/polynomials/straight_line_program.h"

#include <gtest/gtest.h>

#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

using Programs = WithSetting;

TEST_F(Programs, ReverseModeGivesTheDerivativesInLinearLength) {
  for (const std::uint64_t seed : Trials(5)) {
    Random random(seed);
    StraightLineProgram program;
    for (std::size_t i = 0; i < 4; ++i) program.Variable(i);
    program.Constant(random.NonZero(9));
    for (int i = 0; i < 15; ++i) {
      const std::size_t a = program.size() - 1;
      const std::size_t b = random.Below(program.size());
      const std::uint64_t kind = program.DegreeBound(a) > 5 ? random.Below(2) : random.Below(4);
      kind == 0 ? program.Add(a, b) : kind == 1 ? program.Subtract(b, a) : program.Multiply(a, b);
    }
    const std::vector output = {program.size() - 1};
    const Polynomials gradient = program.Expand(program.Gradient(output[0], 4), 4, context_);
    EXPECT_LE(program.size(), 5 * (output[0] + 1) + 2);
    for (std::size_t i = 0; i < 4; ++i)
      EXPECT_TRUE(gradient[i] == program.Expand(output, 4, context_)[0].Derivative(i)) << seed;
  }
}

}  // namespace
}  // namespace roadmap::testing
