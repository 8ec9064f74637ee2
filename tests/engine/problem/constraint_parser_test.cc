#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

TEST(ConstraintParser, TakesMaple) {
  ExpectAlike({{"F := [x[1]^2 - 2*y, y <> 1]:", "x_1^2 - 2*y\ny != 1"},
               {"f := x^2 - 1: g := x - y: F := [f, g]:", "x^2 - 1\nx - y"},
               {"a := 3;\nf := x^2 - a;", "x^2 - 3"},
               {"eq1 := x = y;\neq2 := x^2 = 2;\nsys := {eq1, eq2};", "x = y\nx^2 = 2"},
               {"restart; with(Groebner):\nF:=[x-2*y]:\nvars:=[y,x]:", "variables y, x\nx - 2*y"},
               {"variables x_1\n123\\\n456*x__1 = 1", "123456*x_1 = 1"}});
}

TEST(ConstraintParser, TakesMathematica) {
  ExpectAlike({{"{3y+(x+1)(x-2) == 0}", "3*y + (x + 1)*(x - 2)"},
               {"Out[3]= {x(y+1) == 1.5*^-7, 2.5`20 x y >= 0}", "x*(y+1) = 1.5e-7\n2.5*x*y >= 0"},
               {"Subscript[x, 1] == \\[Alpha] && x[[1]] > 0 (* c *)", "x_1 = alpha\nx_1 > 0"},
               {"1/2 x^2 == Rational[1, 3]", "x^2/2 = 1/3"}});
}

TEST(ConstraintParser, TakesSympy) {
  ExpectAlike(
      {{"[Eq(x**2*y/3, 1), Ne(q[1], 1.0e-7)]", "x^2*y/3 = 1\nq_1 != 1e-7"},
       {"Poly(x**2 - 1, x, y, domain='ZZ')", "variables x, y\nx^2 - 1"},
       {"(x > 0) & (x**2 < 1)", "x > 0\nx^2 < 1"},
       {"f = x**2 - 1\ng = x - y\nF = [f, g]", "x^2 - 1\nx - y"},
       {"import sympy as sp\ny, x = sp.symbols('y x', real=True)\nf = x - sp.Rational(1, 3)",
        "variables y, x\nx - 1/3"}});
}

TEST(ConstraintParser, BindsNotThenAndThenOrThenTheComma) {
  ExpectAlike({{"x < 0 or y < 0 and not x = y", "x < 0 or (y < 0 and x != y)"},
               {"not x > 0 and y > 0", "x <= 0\ny > 0"},
               {"x > 0, y > 0 or x > 1", "x > 0\ny > 0 or x > 1"},
               {"not 0 < x <= 1", "x <= 0 or x > 1"},
               {"not not x > 0", "x > 0"},
               {"variables x\nnot -1 < x < 1", "x <= -1 or x >= 1"}});
}

TEST(ConstraintParser, TakesEachSystemsConnectives) {
  const std::string clean = "x < 0 or (y > 1 and x != 2)";
  ExpectAlike({{"Or(x < 0, And(y > 1, Not(Eq(x, 2))))", clean},
               {"(x < 0) | ((y > 1) & ~Eq(x, 2))", clean},
               {"x < 0 || y > 1 && !(x == 2)", clean},
               {"Or[x < 0, Not[y <= 1 || x == 2]]", clean},
               {"Implies[x >= 0, y > 1 && x != 2]", clean},
               {"free := x < 0 or y > 1 and x <> 2;", clean},
               {"box := x >= 0 and (y <= 1 or x = 2):\nnot box", clean},
               {"Inequality[0, Less, x, LessEqual, 1]", "0 < x <= 1"}});
}

TEST(ConstraintParser, JoinsLinesAtAConnective) {
  const std::string clean = "(x < 0 and y < 0) or x > 1";
  ExpectAlike({{"x < 0 and\ny < 0 or\nx > 1", clean},
               {"x < 0\n and y < 0\n or x > 1", clean},
               {"x < 0 && y < 0 ||\n x > 1", clean},
               {"x < 0 && y < 0\n || x > 1", clean},
               {"x > 0 and\npoint a = (1)", "x > 0\npoint a = (1)"}});
}

TEST(ConstraintParser, DeniesByDeMorgansLaws) {
  for (const std::uint64_t seed : Trials(10)) {
    Random random(seed);
    const std::string a = RandomComparison(1, random);
    const std::string b = RandomComparison(1, random);
    const std::string c = RandomComparison(0, random);
    for (const auto& [x, y] : GridOfHalves()) {
      const auto is_defined = [&](const std::string& part) {
        return HoldsAt(part, x, y) || HoldsAt("not (" + part + ")", x, y);
      };
      const bool expected = is_defined(a) && is_defined(b) && !HoldsAt(a, x, y) &&
                            (!HoldsAt(b, x, y) || HoldsAt(c, x, y));
      EXPECT_EQ(HoldsAt("not (" + a + " or " + b + " and not " + c + ")", x, y), expected)
          << a << ", " << b << ", " << c;
    }
  }
}

TEST(ConstraintParser, RefusesListsThatMayMeanTwoThings) {
  ExpectRefused({{"x = 1,000", "decimals take a point"},
                 {"[x - 0,5*y]", "decimals take a point"},
                 {"[x^2 - 1\n y - 2]", "line 2, column 2: .* comma"},
                 {"x² + y²\n - z", "new statement or go on"},
                 {"variables x, y\nx, y > 0", "each constraint in full"},
                 {"0 < x, y < 1", "one side or on both"},
                 {"f := x: g := y: F := [f - 1]:", "'g' is defined but never used"},
                 {"not -1 < x < 1 or x = 0", "may be a variable"},
                 {"x > 0 or", "expected a number"},
                 {"x > 0 or rank [[x, y], [y, x]] < 2", "write out its minors"}});
}

}  // namespace
}  // namespace roadmap::testing
