#include "engine/charts/pieces.h"

#include <gtest/gtest.h>

#include "engine/polyline/exact_signs.h"
#include "engine/polyline/magnifier.h"
#include "tests/engine/charts/planted.h"

namespace roadmap::charts {
namespace {

bool LiesInAPiece(const Pieces& pieces, const Rational& x, const Rational& y) {
  const Signs signs = [&](Index surface) {
    return polyline::ExactSign(pieces.expressions, pieces.surfaces[surface], {{x}, {y}});
  };
  return std::ranges::any_of(pieces.all, [&](const Piece& piece) {
    return TruthOf(pieces.literals, piece.condition, signs) == true &&
           std::ranges::all_of(piece.equations, [&](Index zero) { return signs(zero) == 0; });
  });
}

/// The check of a saved scene takes this on trust.
TEST(ChartPieces, HaveThePointsOfTheirFormula) {
  for (const std::string text : {
           "x*(y - 1)^2 = 0 or (x = y and x*y != 1)",
           "sqrt(x)*(y - 1) = 0",
           "y = -2*sqrt(x)",
           "y - 1 = sqrt((y - 1)^2 + x*y)",
           "(x^2)^(1/3) = y",
           "1/x - 2/y = 1/2 or x/y = 0",
           "max(abs(x), abs(y)) = 1",
           "2 - min(x, 2*y) = x",
           "abs(x) + abs(y) = 1\nx <= 1\ny > 1 or x^2 > 0",
           "x = y\n1 - abs(x) - max(x, y) >= 0 or min(x, -y) > -1/2",
           "(x = 1 and x >= 1/2) or (2*y = 1 and y > 1/2) or (x = 0 and x = 2)",
       }) {
    const Planted set("variables x, y\n-3 < x < 3\n-3 < y < 3\n" + text + "\n");
    const polyline::IndexedFormula indexed(set.formula, set.context);
    polyline::Magnifier magnifier(indexed);
    int members = 0;
    for (int k = 0; k < 81; ++k) {
      const Rational x = Rational(k / 9 - 4) / 2;
      const Rational y = Rational(k % 9 - 4) / 2;
      const bool is_member = magnifier.Contains({x, y});
      members += is_member ? 1 : 0;
      EXPECT_EQ(LiesInAPiece(*set.pieces, x, y), is_member)
          << text << " at " << x.ToString() << ", " << y.ToString();
    }
    EXPECT_GT(members, 0) << text;
  }
}

}  // namespace
}  // namespace roadmap::charts
