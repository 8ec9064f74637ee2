#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

TEST(Declarations, TakesSingularMacaulay2AndJulia) {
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

TEST(Declarations, TakesWhatPeopleType) {
  ExpectAlike({{"VARS: x y;\nLET r = x;\nr = y, x > 0;\nPoint: a NEAR [1, 1]",
                "variables x, y\nx = y\nx > 0\npoint a near (1, 1)"},
               {"variables x1, ..., x3\nx(1)x[2]x₃ = x_1x_2", "x1*x2*x3 = x1*x2"},
               {"\x1b[1;32mx\x1b[0m = 1", "x = 1"},
               {"Equations:\nf1: x(x + 1)\n = y and y > 0", "x*(x + 1) = y\ny > 0"}});
}

}  // namespace
}  // namespace roadmap::testing
