#include "engine/polynomials/jacobian.h"

#include <gtest/gtest.h>

#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

TEST(JacobianMinors, OfAProductOfThinMatricesVanishPastItsRank) {
  const Context context;
  for (const std::uint64_t seed : Trials(3)) {
    Random random(seed);
    const auto draw = [&] { return SystemOf(DenseSystem({1, 1}, random)).equations; };
    const Matrix<Polynomial> left = {draw(), draw(), draw()};
    const Matrix<Polynomial> right = {draw(), draw(), draw(), draw()};
    Matrix<Polynomial> product;
    for (const Polynomials& a : left) {
      Polynomials& row = product.emplace_back();
      for (const Polynomials& b : right) row.push_back(a[0] * b[0] + a[1] * b[1]);
    }
    EXPECT_TRUE(Minors(product, 3, context).empty()) << "seed " << seed;
    const Polynomial first = product[0][0] * product[1][1] - product[0][1] * product[1][0];
    EXPECT_TRUE(Minors(product, 2, context).front() == first.Primitive()) << "seed " << seed;
  }
}

}  // namespace
}  // namespace roadmap::testing
