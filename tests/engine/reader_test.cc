// What people paste: each spelling means what its clean form does, or is refused.
#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <iterator>

#include "engine/problem/encoding.h"
#include "engine/problem/parser.h"
#include "engine/problem/printer.h"
#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

using ::testing::ContainsRegex;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using TextPairs = std::vector<std::pair<std::string, std::string>>;

Polynomials PolynomialsIn(const Problem& problem) {
  return problem.program.Expand(OutputsOf(problem), problem.variables.size(), Context());
}

std::string Understood(const std::string& text) {
  try {
    const Problem problem = ParseProblem(text);
    return ExpandedText(problem, PolynomialsIn(problem));
  } catch (const Error& error) {
    return error.what() + (" in " + text);
  }
}

void ExpectAlike(const TextPairs& spellings) {
  for (const auto& [pasted, clean] : spellings) EXPECT_EQ(Understood(pasted), Understood(clean));
}

TEST(Reader, TakesMaple) {
  ExpectAlike({{"F := [x[1]^2 - 2*y, y <> 1]:", "x_1^2 - 2*y\ny != 1"},
               {"f := x^2 - 1: g := x - y: F := [f, g]:", "x^2 - 1\nx - y"},
               {"a := 3;\nf := x^2 - a;", "x^2 - 3"},
               {"eq1 := x = y;\neq2 := x^2 = 2;\nsys := {eq1, eq2};", "x = y\nx^2 = 2"},
               {"restart; with(Groebner):\nF:=[x-2*y]:\nvars:=[y,x]:", "variables y, x\nx - 2*y"},
               {"variables x_1\n123\\\n456*x__1 = 1", "123456*x_1 = 1"}});
}

TEST(Reader, TakesMathematica) {
  ExpectAlike({{"{3y+(x+1)(x-2) == 0}", "3*y + (x + 1)*(x - 2)"},
               {"Out[3]= {x(y+1) == 1.5*^-7, 2.5`20 x y >= 0}", "x*(y+1) = 1.5e-7\n2.5*x*y >= 0"},
               {"Subscript[x, 1] == \\[Alpha] && x[[1]] > 0 (* c *)", "x_1 = alpha\nx_1 > 0"},
               {"1/2 x^2 == Rational[1, 3]", "x^2/2 = 1/3"}});
}

TEST(Reader, TakesSympy) {
  ExpectAlike(
      {{"[Eq(x**2*y/3, 1), Ne(q[1], 1.0e-7)]", "x^2*y/3 = 1\nq_1 != 1e-7"},
       {"Poly(x**2 - 1, x, y, domain='ZZ')", "variables x, y\nx^2 - 1"},
       {"(x > 0) & (x**2 < 1)", "x > 0\nx^2 < 1"},
       {"f = x**2 - 1\ng = x - y\nF = [f, g]", "x^2 - 1\nx - y"},
       {"import sympy as sp\ny, x = sp.symbols('y x', real=True)\nf = x - sp.Rational(1, 3)",
        "variables y, x\nx - 1/3"}});
}

TEST(Reader, TakesSingularMacaulay2AndJulia) {
  ExpectAlike({{"dialect singular\n1/2x2y+3y", "x^2*y/2 + 3*y"},
               {"ring r = 0,(x,y),dp;\nideal I = x2-y, // c\n2xy\n-1;", "x^2 - y\n2*x*y - 1"},
               {"ring r = 0,(x(1..2)),dp; poly f = x(1)^2-x(2);", "x_1^2 - x_2"},
               {"ideal(7*z_1*x_(1,2)+(1/2)*z_1^2)", "7*z_1*x_1_2 + z_1^2/2"},
               {"R = QQ[x_1..x_2] -- ring\nI = ideal(x_2 - x_1)", "variables x_1, x_2\nx_2 - x_1"},
               {"x^2 + 4//3*x*y", "x^2 + 4/3*x*y"},
               {"@polyvar x[1:2] y\n[x₁y² - 3.0x₂]", "variables x_1 x_2 y\nx_1*y^2 - 3*x_2"},
               {"variables x y\nxy² - 2x^2y", "x*y^2 - 2*x^2*y"},
               {"A₁₋₂ = 1", "A_1_2 = 1"}});
}

TEST(Reader, TakesLatexAndUnicode) {
  ExpectAlike(
      {{R"(\frac{x^{2} y}{3} \cdot 10^{-7} = \left({q}_{1} + A_{1,2}\right) \theta_{1})",
        "x^2*y/3e7 = (q_1 + A_1_2)*theta_1"},
       {R"($x^2_1 + x_2^{2} \leq \frac12$)", "x_1^2 + x_2^2 <= 1/2"},
       {"\\begin{align}\nx &= y, \\\\\nx &\\neq \\tfrac{1}{2}y.\n\\end{align}", "x = y\nx != y/2"},
       {R"(\left\{\begin{array}{l} x^2=1 \\ x=y \end{array}\right.)", "x^2 = 1\nx = y"},
       {"θ₁² + α·β − ½x ≤ 2×10⁻³", "theta_1^2 + alpha*beta - x/2 <= 0.002"},
       {"𝑥²\u00a0＋\u2009𝑦\u200b ≠ 1", "x^2 + y != 1"},
       {"x\xb2 \x96 2\xb7y = 1 # caf\xe9", "x^2 - 2*y = 1"}});
}

TEST(Reader, TakesWhatPeopleType) {
  ExpectAlike({{"VARS: x y;\nLET r = x;\nr = y, x > 0;\nPoint: a NEAR [1, 1]",
                "variables x, y\nx = y\nx > 0\npoint a near (1, 1)"},
               {"variables x1, ..., x3\nx(1)x[2]x₃ = x_1x_2", "x1*x2*x3 = x1*x2"},
               {"\x1b[1;32mx\x1b[0m = 1", "x = 1"},
               {"Equations:\nf1: x(x + 1)\n = y and y > 0", "x*(x + 1) = y\ny > 0"}});
}

TEST(Reader, KnowsOtherSolversFilesByTheirContent) {
  const std::string clean = "x^2 + y^2 - 5\nx*y - 2";
  ExpectAlike({{"x,y\n0\nx^2+y^2-5,\nx*y\n-2\n", clean},
               {"x\n0\nx^2-2", "x^2 - 2"},
               {"2\nx**2 + y**2\n- 5;\nx*y - 2.0E+00;\n\nTHE SOLUTIONS :\n== err ! 1 @", clean},
               {"CONFIG\ntracktype: 0;\nEND;\nINPUT\nvariable_group x, y;\nfunction f, g;\n"
                "constant a; a = 5; s = x*y;\nf = x^2 + y^2 % c\n - a;\ng = s - 2;\nEND;",
                clean}});
}

TEST(Reader, RefusesWhatIsAmbiguousOrNotARationalPolynomial) {
  const TextPairs faults = {
      {"2xy = 1", "column 2: 'xy' may be one variable or a product"},
      {"xy² = 1", "one variable or a product"},
      {"{x^2 + xy == y}", "one variable or a product"},
      {"variables a, b, c, ab, bc\nabc", "line 2, column 1: .* a product in two ways"},
      {"variables x, y\nx2 + y2 = 1", "dialect singular"},
      {"dialect singular\n2x^3 = y", "whole short monomial"},
      {"x(1)^2 = 1", "an indexed name, a product or a function"},
      {"f(x + 1) = 2", "a function or a factor"},
      {"[x1 - x[1]]", "index in another way"},
      {"3x2 + 2y2 - 1", "a variable or a power"},
      {"x = y\n2. x = 1", "the line's number"},
      {"(2) x = y", "the line's number"},
      {"1/2x = y", "may mean"},
      {"θ 2 + y = 1", "column 3: an operator is missing"},
      {"x = 1 000", "without gaps"},
      {"x = 1,000", "decimals take a point"},
      {"[x - 0,5*y]", "decimals take a point"},
      {"x = 1½", "\\+ for a sum"},
      {"x = y (1)", "bracket"},
      {"1.0D-3*x = y", "power of ten"},
      {"variables e, x\n2x = 2e-1", "hold the variable e"},
      {"[x^2 - 1\n y - 2]", "line 2, column 2: .* comma"},
      {"x² + y²\n - z", "new statement or go on"},
      {"variables x, y\nx, y > 0", "each constraint in full"},
      {"0 < x, y < 1", "one side or on both"},
      {"Unit circle\nx^2 + y^2 = 1", "'Unit'"},
      {"f := x: g := y: F := [f - 1]:", "'g' is defined but never used"},
      {"Eq(x**2 + I*y, 0)", "not rational"},
      {"{x == Zeta[3]}", "function"},
      {"x\xfd = 1", "UTF-8"},
      {"x,y\n7\nx-y", "characteristic"},
      {"Poly(x**2 - 1, x, modulus=5)", "characteristic"},
      {"R = ZZ/101[x]\nideal(x)", "characteristic"},
      {"x = symbols('x', positive=True)\nx - 1", "assumption"},
      {"3\nx - y;\nx + y;", "PHCpack"},
      {"1\nx - 2*i;", "imaginary"},
      {"INPUT\nvariable_group x;\nparameter t;\nEND;", "'parameter'"},
      {"cos(q) = 1/2", "angles q"},
      {"angles q\nq > 0", "no limits"},
      {"angles q\ncos(q/2) = 1", "whole multiples"},
      {"angles q\nsin q x = 1", "where this angle ends"},
      {"x = y\npoint a = (pi, pi)", "no angle"},
      {"x = y\npoints a = (x, T) where T^2 = 2", "not the parameter"}};
  for (const auto& [text, message] : faults) {
    const std::optional<Error> error = ErrorOf([&, &problem = text] { ParseProblem(problem); });
    ASSERT_TRUE(error) << text;
    EXPECT_EQ(error->kind(), ErrorKind::kBadInput) << text;
    EXPECT_THAT(error->what(), ContainsRegex("^line [0-9]+, column [0-9]+: ")) << text;
    EXPECT_THAT(error->what(), ContainsRegex(message)) << text;
  }
}

TEST(Reader, TakesPlainTextAtItsWordAndWarns) {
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

std::string InWideUnits(std::string_view text, std::size_t width, bool is_big_endian) {
  std::string bytes;
  while (!text.empty()) {
    const char32_t unit = TakeCharacter(text);
    for (std::size_t i = 0; i < width; ++i)
      bytes += static_cast<char>(unit >> 8 * (is_big_endian ? width - 1 - i : i));
  }
  return bytes;
}

std::vector<std::string> SavedOtherwise(const std::string& text) {
  std::string windows;
  for (const char c : text) windows += c == '\n' ? "\r\n" : std::string(1, c);
  std::string old_mac = text;
  std::ranges::replace(old_mac, '\n', '\r');
  const std::string marked = "\ufeff" + windows;
  return {marked,
          old_mac,
          windows + "# caf\xe9 \x85 x\r\n\x1a",
          InWideUnits(marked, 2, false),
          InWideUnits(marked, 2, true),
          InWideUnits(text, 2, false),
          InWideUnits(marked, 4, true)};
}

TEST(Reader, GivesTheExamplesOneAnswerHoweverTheyAreSaved) {
  std::size_t examples = 0;
  for (const auto& entry : std::filesystem::directory_iterator(ROADMAP_SOURCE_DIR "/examples")) {
    if (entry.path().extension() != ".poly") continue;
    std::ifstream file(entry.path(), std::ios::binary);
    const std::string text(std::istreambuf_iterator<char>(file), {});
    EXPECT_THAT(ParseProblem(text).warnings, IsEmpty()) << entry.path();
    for (const std::string& saved : SavedOtherwise(text))
      EXPECT_EQ(Understood(saved), Understood(text)) << entry.path();
    if (entry.path().stem() != "two_link_arm") continue;
    ++examples;
    for (const std::string& saved : SavedOtherwise(text))
      EXPECT_EQ(ComputeComponents(saved).samples, ComputeComponents(text).samples);
  }
  EXPECT_EQ(examples, 1);
}

std::string RandomExpression(int depth, Random& random) {
  const std::vector<std::string> leaves = {"x",   "θ₁",    "point",        "cos(q)", "sin(q - 2r)",
                                           "2/3", "0.125", "1.5e-20",      "7",      "A[1,2]",
                                           "I",   "part1", "cos(r + pi/2)"};
  if (depth == 0) return leaves[random.Below(leaves.size())];
  const std::string first = "(" + RandomExpression(depth - 1, random) + ")";
  if (random.Below(5) == 0) return random.Below(2) == 0 ? "-" + first : first + "^2";
  return first + "+-*"[random.Below(3)] + "(" + RandomExpression(depth - 1, random) + ")";
}

TEST(Printer, WritesWhatReadsBackAsTheSameProblem) {
  for (const std::uint64_t seed : Trials(30)) {
    Random random(seed);
    const auto draw = [&] { return RandomExpression(static_cast<int>(random.Below(5)), random); };
    std::string text = "variables x, q, theta_1, point, A_1_2, I, part1\nangles r, q\n";
    for (const char* relation : {" = ", " != ", " < ", " <= ", " > ", " >= "})
      text += draw() + relation + draw() + "\n";
    text += "rank [[" + draw() + ", " + draw() + "], [x, " + draw() + "]] < 2\n";
    text += "point a near (1/3, 1 - pi/7, 0.1, 0, 0, -2e-30, 0, -3)\n";
    text += "points b = (0, T, 1/(T - 3), 0, 0, 0, 0, 0, 1, 0)/q' where T^3 = 2/3\n";
    const Problem problem = ParseProblem(text);
    for (const std::string& printed : {Understood(text), UnexpandedText(problem)}) {
      const Problem again = ParseProblem(printed);
      EXPECT_EQ(again.variables, problem.variables) << printed;
      EXPECT_TRUE(PolynomialsIn(again) == PolynomialsIn(problem)) << text << printed;
      EXPECT_EQ(Understood(printed), Understood(text));
    }
  }
}

TEST(Description, GivesTheDimensionAndABound) {
  const Description torus = DescribeProblem("(x² + y² + z² + 3)² = 16(x² + y²)");
  EXPECT_EQ(torus.dimension, 2);
  EXPECT_EQ(torus.predicted_solutions, "52");  // 4·(1 + 3 + 9)
  // Three lines leave seven regions, with one critical point each.
  EXPECT_EQ(DescribeProblem("x != y\nx + y != 1\nx + 3y > 5").predicted_solutions, "7");
  EXPECT_EQ(DescribeProblem("x*y = 1\nx*y = 2").dimension, -1);
  EXPECT_EQ(DescribeProblem("rank [[x, y, 1], [z, x, y]] < 2").dimension, 1);
}

TEST(Description, ExportsToMsolveOrSaysWhyNot) {
  const std::string exported = DescribeProblem("u^2 + v^2/4 = 1\n3u*v + v*u = 0.5").msolve;
  EXPECT_EQ(exported, "u,v\n0\n4*u^2+v^2-4,\n8*u*v-1\n");
  EXPECT_EQ(SolveSystem(exported).complex, 4);
  EXPECT_EQ(DescribeProblem("angles q\n2cos(q) = 1").msolve,
            "cos_q,sin_q\n0\ncos_q^2+sin_q^2-1,\n2*cos_q-1\n");
  EXPECT_THAT(DescribeProblem("x = y\nx > 0").msolve_obstacle, HasSubstr("inequalities"));
}

TEST(Description, LeavesAHugeProblemUnexpanded) {
  const Description huge = DescribeProblem("(a + b + c + d + f + g + 1)^900 = 2");
  EXPECT_LT(huge.text.size(), 1000);
  EXPECT_FALSE(huge.dimension);
  EXPECT_THAT(huge.msolve_obstacle, HasSubstr("too large"));
  EXPECT_EQ(huge.predicted_solutions, "5.29e17");
}

}  // namespace
}  // namespace roadmap::testing
