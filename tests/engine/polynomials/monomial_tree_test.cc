#include "engine/polynomials/monomial_tree.h"

#include <gtest/gtest.h>

#include <map>
#include <span>

#include "tests/support/systems.h"

namespace roadmap::testing {
namespace {

TEST(MonomialTrees, EvaluateTheirPolynomialsWithOneProductForEachMonomial) {
  Random random(1);
  const Polynomials system = SystemOf(DenseSystem({3, 2, 3}, random)).equations;
  std::vector<std::map<Exponents, Integer>> terms(system.size());
  for (std::size_t i = 0; i < system.size(); ++i) {
    for (const Term& term : system[i].PrimitiveTerms(3))
      terms[i][term.exponents] = term.coefficient;
  }
  const MonomialTree tree(terms);
  EXPECT_EQ(tree.products().size(), 20);
  const std::vector<Rational> point = {2, -7, Rational(1, 3)};
  std::vector<Rational> values = {1};
  for (const auto [parent, variable] : std::span(tree.products()).subspan(1))
    values.push_back(values.at(parent) * point[variable]);
  for (std::size_t i = 0; i < system.size(); ++i) {
    const auto& [monomials, coefficients] = tree.forms()[i];
    Rational sum;
    for (std::size_t j = 0; j < monomials.size(); ++j)
      sum = sum + values[monomials[j]] * Rational(coefficients[j]);
    EXPECT_TRUE(sum == system[i].Primitive()(point));
  }
}

}  // namespace
}  // namespace roadmap::testing
