#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

TEST(Functions, HaveTheNamesOfEachSystem) {
  ExpectAlike(
      {{"Abs[x] + Max[{x, y, 1}] > Sqrt[y] Surd[x, 3]",
        "abs(x) + max(max(x, y), 1) > y^0.5*x^(1/3)"},
       {"Min(x, y) < real_root(x, 3) + x**Rational(3, 2)", "min(x, y) < cbrt(x) + sqrt(x)^3"},
       {"nthroot(x, 5) = root(y, 4)", "x^(1/5) = y^0.25"},
       {"angles q\ntan q > sec(q)", "angles q\nsin(q)/cos(q) > 1/cos(q)"},
       {"x = cos 60°", "x = 1/2"}});
}

TEST(Functions, RefuseWhatIsUnknownOrUnclear) {
  ExpectRefused({{"{x == Zeta[3]}", "function"},
                 {"angles q\nsin q x = 1", "where this angle ends"},
                 {"exp(x) = 2", "reads as a function"},
                 {"abs(x, y) = 1", "one argument"},
                 {"max(x) = 1", "two arguments or more"},
                 {"root(x, y) = 1", "positive whole number"},
                 {"√2x = 1", "where this root ends"},
                 {"angles q\nsin^-1(q) = 1", "expected|function"}});
}

}  // namespace
}  // namespace roadmap::testing
