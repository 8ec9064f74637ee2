#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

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

}  // namespace
}  // namespace roadmap::testing
