#include "engine/contact/cone.h"

#include <gtest/gtest.h>

#include "engine/contact/guess.h"
#include "tests/support/formulas.h"

namespace roadmap::cells {
namespace {

Germ GermOfLines(const std::string& text) {
  const Formula formula = testing::FormulaOf(text);
  std::vector<Expressions::Node> nodes;
  for (const Atom& atom : formula.atoms) nodes.push_back(atom.value);
  return {formula.expressions, nodes, IndicesBelow(formula.variables())};
}

bool IsConeAtOrigin(const std::string& text, double radius = 0.01) {
  const Germ germ = GermOfLines(text);
  return IsCone(germ, Recognize(germ, std::vector<Float>(germ.size), 192).value(), radius);
}

TEST(Cone, IsProvedForContactsOfTheSecondOrder) {
  EXPECT_TRUE(IsConeAtOrigin("y > 0;y < x^2;x + y > 0"));
  EXPECT_TRUE(IsConeAtOrigin("x^2 + y^2 < z^2"));
  EXPECT_TRUE(IsConeAtOrigin("z > 0;z < x^2 - y^2 + x^3"));
}

TEST(Cone, IsRefusedWhereItIsFalse) {
  EXPECT_FALSE(IsConeAtOrigin("y > 0;y < x^2 + 1e-40"));
  EXPECT_FALSE(IsConeAtOrigin("y > 0;y < x^2 - 1000*x^3"));
  EXPECT_TRUE(IsConeAtOrigin("y > 0;y < x^2 - 1000*x^3", 1e-5));
  EXPECT_FALSE(IsConeAtOrigin("y > 0;y < x/1000 - x^2"));
  EXPECT_FALSE(IsConeAtOrigin("z > 0;z < (x - y)^2"));
}

TEST(Cone, IsProvedAtAnIrrationalPointThatWasGuessed) {
  const Germ germ = GermOfLines("variables x, y;x^2 + y^2 > 3;x + y < sqrt(6)");
  const std::optional<std::vector<Float>> zero = ApproachZero(germ, true, {1.2247, 1.2248}, 1280);
  const ExactPoint point = Recognize(germ, zero.value(), 1280).value();
  EXPECT_EQ(point.modulus.Degree(), 2);
  EXPECT_TRUE(IsCone(germ, point, 1e-3));
  const Germ neck = GermOfLines("variables x, y;x^2 + y^2 > 3;x + y < sqrt(6) + 1e-20");
  EXPECT_FALSE(ApproachZero(neck, true, {1.2247, 1.2248}, 192));
  EXPECT_FALSE(IsCone(neck, point, 1e-3));
}

}  // namespace
}  // namespace roadmap::cells
