#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

TEST(Spelling, TakesLatexAndUnicode) {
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

TEST(Spelling, TakesConnectivesRootsAndDegrees) {
  ExpectAlike({{R"($x < 0 \lor \neg (y \le 1) \wedge \sqrt[3]{x} > \frac{1}{y}$)",
                "x < 0 or (y > 1 and x^(1/3) > 1/y)"},
               {R"($\max(x, y) \ge \sqrt{2} \text{ or } \left| x \right| = 1$)",
                "max(x, y) >= sqrt(2) or abs(x) = 1"},
               {"√x + ∛(y) < 2√3 ∨ ¬(x ≥ y)", "sqrt(x) + cbrt(y) < 2*sqrt(3) or x < y"},
               {"angles q\n$-30^\\circ \\le q \\le 45^{\\circ}$", "angles q\n-pi/6 <= q <= pi/4"},
               {"angles q\n-30 Degree <= q <= 45deg", "angles q\n-pi/6 <= q <= pi/4"}});
}

TEST(Spelling, SaysWhatToWriteForAStrayCharacter) {
  ExpectRefused({{"x\xfd = 1", "UTF-8"}, {"x! = 6", "factorial"}});
}

}  // namespace
}  // namespace roadmap::testing
