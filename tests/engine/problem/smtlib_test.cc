#include <gmock/gmock.h>

#include "tests/support/problems.h"

namespace roadmap::testing {
namespace {

const std::string kSmtHeading =
    "; A comment.\n(set-info :source |two\nlines ( |)\n(set-logic QF_NRA)\n"
    "(declare-fun x () Real)(declare-const y Real)(declare-const p Bool)(declare-const q Bool)\n";

bool IsSatisfiable(const std::string& commands) {
  const SampleAnswer answer = SamplePoints(kSmtHeading + commands + "\n(check-sat)\n(exit)");
  EXPECT_TRUE(answer.is_first);
  return !answer.samples.empty();
}

TEST(SmtLib, GivesEachConstructItsMeaning) {
  for (const char* law :
       {"(= (- x y 1) (+ x (- y) (- 1.0)))", "(= (/ x 2 4) (* 0.125 x))",
        "(let ((x y) (y x)) (let ((x (- x y))) (= (+ x y y) (+ (let ((y 0)) x) (* 2 y)))))",
        "(>= (ite (< x 0) (- x) x) 0)", "(= (abs x) (ite (< x 0) (- x) x))", "(= (xor p q p) q)",
        "(= (=> p q p) true)", "(not (distinct p q (< x y)))", "(=> (< 0 x y 1) (< (* x y) x))",
        "(=> (distinct x y 0) (distinct x 0))", "(= (ite p q (not q)) (= p q))",
        "(! (>= (^ x 2) 0) :named square)", "(=> (distinct y 0) (= (* y (/ x y)) x))",
        "(=> (= x y) (= (/ x 0) (/ y 0)))"}) {
    EXPECT_FALSE(IsSatisfiable(std::string("(assert (not ") + law + "))")) << law;
    EXPECT_TRUE(IsSatisfiable(std::string("(assert ") + law + ")")) << law;
  }
  EXPECT_TRUE(IsSatisfiable("(assert (= y 0))(assert (= (/ 1 y) 7))(assert (= (/ 2 y) 5))"));
  // The body reads the declared y, and not the one that is bound at the call.
  EXPECT_FALSE(IsSatisfiable(
      "(define-fun f ((x Real)) Real (+ x y))(assert (= y 1))(assert (let ((y 5)) (= (f y) 10)))"));
}

TEST(SmtLib, KeepsNamesLinesAndTheOtherCommands) {
  const std::string file =
      "(declare-const |a b| Real)\r\n(declare-const a_b Real)(declare-const let Real)\r\n"
      "(assert (= (* |a b| |a b|) 4))\r\n(assert (= a_b let 1))";
  const SampleAnswer all = SamplePoints(file, {.first = false});
  EXPECT_EQ(all.variables, (std::vector<std::string>{"a_b", "a_b_1", "let_1"}));
  EXPECT_EQ(all.samples.size(), 2);
  EXPECT_EQ(ComputeComponents(DescribeProblem(file).text).samples.size(), 2);
  EXPECT_EQ(ComputeComponents("(set-info)^2 = 0\nset = 1").variables.size(), 2);
}

TEST(SmtLib, RefusesByName) {
  for (const auto& [commands, words] : std::vector<std::pair<std::string, std::string>>{
           {"(set-logic QF_NIA)", "'QF_NIA' is outside"},
           {"(declare-const n Int)", "'Int' is outside"},
           {"(declare-fun f (Real) Real)", "function 'f' is outside"},
           {"(assert (exists ((z Real)) (> z x)))", "'exists' is outside"},
           {"(assert (> (sin x) 0))", "'sin' is outside"},
           {"(push 1)", "several problems"},
           {"(check-sat)(assert p)", "several problems"},
           {"(assert (> z 0))", "line 6, column 12: 'z'"},
           {"(assert (> p 0))", "sort Real"},
           {"(assert (> x 0)", "never closed"},
           {"(define-fun f ((z Real)) Real (f z))(assert (> (f x) 0))", "nesting"}}) {
    EXPECT_THAT(ErrorOf([&, text = commands] { SamplePoints(kSmtHeading + text); }).value().what(),
                ::testing::HasSubstr(words));
  }
}

}  // namespace
}  // namespace roadmap::testing
