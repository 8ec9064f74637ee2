#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::IsEmpty;

TEST(Assembly, MarksWhatIsAConjunctionOfPolynomialConstraints) {
  for (const char* text :
       {"not (x > 0 or y = 1)", "x = sqrt(4) + 8^(1/3)", "angles q\ncos(q + pi/2) > cos(pi/3)"})
    EXPECT_TRUE(ParseProblem(text).is_plain) << text;
  for (const char* text : {"x > 0 or y = 1", "x = sqrt(2)", "1/x > 0", "x < pi",
                           "angles q\n0 < q < 1", "angles q\nq = 0"}) {
    EXPECT_FALSE(ParseProblem(text).is_plain) << text;
    EXPECT_THAT(ParseProblem(text).constraints, IsEmpty()) << text;
  }
}

TEST(Assembly, StatesWhereTheExpressionsAreDefined) {
  EXPECT_EQ(Understood("x <= 0 or sqrt(x) < 1"), "variables x\nx <= 0 or sqrt(x) < 1\nx >= 0\n");
  for (const char* text : {"0*(1/x) < 1", "(1/x)^0 > 0", "not x/x > 2", "x^-2 > 0"})
    EXPECT_THAT(Understood(text), HasSubstr("!= 0\n")) << text;
  EXPECT_EQ(ParseProblem("let unused = 1/x\ncbrt(x) > 1").formula.atoms.size(), 1);
  EXPECT_EQ(ParseProblem("x > 1\ny > 1/x").formula.atoms.back().line, 2);
}

TEST(Assembly, ReadsARelationAmongAnglesUpToWholeTurns) {
  EXPECT_EQ(Understood("angles p, q\np + 2q = pi/2"),
            "variables p, q\nangles p, q\ncos(p + 2*q) = 0\nsin(p + 2*q) > 0\n");
  EXPECT_EQ(Understood("angles q\nq != 0"), "variables q\nangles q\nsin(q) != 0 or cos(q) < 0\n");
  EXPECT_THAT(Understood("angles q\n0 < q < 9\nq = 7"), HasSubstr("q = 7\n"));
}

TEST(Assembly, SharesWhatIsWrittenTwice) {
  std::string text = "let a0 = abs(x)\n";
  for (int i = 0; i < 200; ++i)
    text += "let a" + std::to_string(i + 1) + " = min(a" + std::to_string(i) + ", a" +
            std::to_string(i) + " - x)\n";
  EXPECT_LT(ParseProblem(text + "a200 > 0").formula.expressions.size(), 500);
  EXPECT_LT(Understood(text + "a200 > 0").size(), 20'000);
}

}  // namespace
}  // namespace roadmap::testing
