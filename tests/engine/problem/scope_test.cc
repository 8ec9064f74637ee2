#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

TEST(Scope, TakesPlainTextAtItsWordAndWarns) {
  const Problem product = ParseProblem("x^2 + xy + y^2 = I");
  EXPECT_THAT(product.variables, ElementsAre("x", "xy", "y", "I"));
  EXPECT_THAT(product.warnings, ElementsAre(HasSubstr("'xy'"), HasSubstr("'I'")));
  EXPECT_THAT(ParseProblem("x1 = x_1 + x__1").variables, ElementsAre("x1", "x_1", "x__1"));
  EXPECT_THAT(ParseProblem("point + sin*and = rank - where^2").variables,
              ElementsAre("point", "sin", "and", "rank", "where"));
  EXPECT_EQ(ParseProblem("x^2\n - y").constraints.size(), 2);
  EXPECT_THAT(SolveSystem("xy = 1").warnings, ElementsAre(HasSubstr("one variable")));
  EXPECT_THAT(ParseProblem("variables x, xy, y\nx^2 + xy = y\n-x + y").warnings, IsEmpty());
}

TEST(Scope, OrdersUndeclaredVariablesByFirstUse) {
  EXPECT_THAT(ParseProblem("b*a = c\na = d").variables, ElementsAre("b", "a", "c", "d"));
}

TEST(Scope, LetsVariablesHaveTheNamesOfWordsAndFunctions) {
  const std::string names = "variables or, not, min, abs, pi, deg, x\n";
  ExpectAlike({{names + "not x + abs(x + 1) = 2 deg*pi", names + "not*x + abs*(x + 1) = 2*deg*pi"},
               {names + "x > 0\nor x = min", names + "x > 0\nor*x = min"},
               {"not - x > 0", "variables not, x\nnot > x"},
               {"tan^2 (x + 1) = 0", "variables tan, x\ntan^2*(x + 1)"}});
  // The symbols, and the functions of two arguments, still have their meaning.
  EXPECT_THAT(Understood(names + "or > |x| or min(min, x) < 180°"),
              HasSubstr("or > Abs(x) or 180° + (-min(min, x))"));
}

TEST(Scope, RefusesANameThatMayBeSeveralThings) {
  ExpectRefused({{"2xy = 1", "column 2: 'xy' may be one variable or a product"},
                 {"xy² = 1", "one variable or a product"},
                 {"{x^2 + xy == y}", "one variable or a product"},
                 {"variables a, b, c, ab, bc\nabc", "line 2, column 1: .* a product in two ways"},
                 {"variables x, y\nx2 + y2 = 1", "dialect singular"},
                 {"[x1 - x[1]]", "index in another way"},
                 {"3x2 + 2y2 - 1", "a variable or a power"},
                 {"Unit circle\nx^2 + y^2 = 1", "'Unit'"},
                 {"Eq(x**2 + I*y, 0)", "not rational"}});
}

}  // namespace
}  // namespace roadmap::testing
