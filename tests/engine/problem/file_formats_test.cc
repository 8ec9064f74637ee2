#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

TEST(FileFormats, KnowsOtherSolversFilesByTheirContent) {
  const std::string clean = "x^2 + y^2 - 5\nx*y - 2";
  ExpectAlike({{"x,y\n0\nx^2+y^2-5,\nx*y\n-2\n", clean},
               {"x\n0\nx^2-2", "x^2 - 2"},
               {"2\nx**2 + y**2\n- 5;\nx*y - 2.0E+00;\n\nTHE SOLUTIONS :\n== err ! 1 @", clean},
               {"CONFIG\ntracktype: 0;\nEND;\nINPUT\nvariable_group x, y;\nfunction f, g;\n"
                "constant a; a = 5; s = x*y;\nf = x^2 + y^2 % c\n - a;\ng = s - 2;\nEND;",
                clean}});
}

TEST(FileFormats, JoinALineThatEndsInThreeDots) {
  ExpectAlike(
      {{"INPUT\nvariable_group x, ...\n y;\nfunction f;\nf = x^2 ... % c\n - y;\nEND;", "x^2 - y"},
       {"syms x ...\n y\nF = [x^2 + ...\n y, ...\n -x + 1]", "x^2 + y\n1 - x"},
       {"variables x1, ...\n x3\nx2 = 1", "variables x1, x2, x3\nx2 = 1"}});
  ExpectRefused({{"x1 + x2 + ...\n + x9 = 1", "every term"},
                 {"x = 1.414...\n - y", "every term"},
                 {"x = 1 ...\n y = 2", "every term"}});
}

TEST(FileFormats, RefuseWhatIsNoRealRationalSystem) {
  ExpectRefused({{"x,y\n7\nx-y", "characteristic"},
                 {"Poly(x**2 - 1, x, modulus=5)", "characteristic"},
                 {"R = ZZ/101[x]\nideal(x)", "characteristic"},
                 {"x = symbols('x', positive=True)\nx - 1", "assumption"},
                 {"3\nx - y;\nx + y;", "PHCpack"},
                 {"1\nx - 2*i;", "imaginary"},
                 {"INPUT\nvariable_group x;\nparameter t;\nEND;", "'parameter'"}});
}

}  // namespace
}  // namespace roadmap::testing
