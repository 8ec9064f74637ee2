#include "engine/determinantal/local_dimension.h"

#include <gtest/gtest.h>

#include "engine/determinantal/modular_system.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

TEST(LocalDimensionTest, FindsMultiplicitiesWithinItsBounds) {
  const PrimeField field(1073741827);
  const auto at_origin = [&](const std::string& problem, determinantal::LocalBounds bounds) {
    const System system = SystemOf(problem);
    const determinantal::PointBlock origin{
        ModularPolynomial(field.prime(), Residues{0, 1}),
        std::vector(system.unknowns, ModularPolynomial(field.prime()))};
    const MonomialTree tree(determinantal::ReducedSystem(system.equations, system.unknowns, field));
    return MultiplicityAt(origin, tree, bounds, field, Context());
  };
  EXPECT_EQ(at_origin("x + y^2\ny - x^3", {20, 20}), 1);
  EXPECT_EQ(at_origin("x^2\nx*y\ny^2", {20, 20}), 3);
  EXPECT_EQ(at_origin("y^2 - x^3\ny^3 - x^2", {20, 20}), 4);
  EXPECT_EQ(at_origin("(x + y)^2\n(y - z + x^2)^3\n(z + x*y)^2", {20, 20}), 12);
  EXPECT_EQ(at_origin("y - x^2\ny^4", {8, 8}), 8);
  EXPECT_EQ(at_origin("y - x^2\ny^4", {7, 8}), std::nullopt);
  EXPECT_EQ(at_origin("y - x^2\ny^4", {8, 7}), std::nullopt);
  EXPECT_EQ(at_origin("(y - x^2)*x\n(y - x^2)*y", {20, 20}), std::nullopt);
}

}  // namespace
}  // namespace roadmap::testing
