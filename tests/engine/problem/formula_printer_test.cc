#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

TEST(FormulaPrinter, WritesWhatReadsBackAsTheSameSet) {
  for (const std::uint64_t seed : Trials(15)) {
    Random random(seed);
    std::string text = RandomComparison(3, random);
    text += " or not (" + RandomComparison(2, random);
    text += " or " + RandomComparison(1, random) + ")";
    const std::string printed = Understood("variables x, y\n" + text);
    const std::string constraints = printed.substr(printed.find('\n') + 1);
    for (const auto& [x, y] : GridOfHalves())
      EXPECT_EQ(HoldsAt(constraints, x, y), HoldsAt(text, x, y)) << text << '\n' << printed;
  }
}

TEST(FormulaPrinter, KeepsLimitsOffsetsAndConstants) {
  const std::string printed =
      "variables q, x\nangles q\nq >= -17/18*pi\nq <= 2*pi + 0.5\ncos(q + 0.3) > x\n"
      "point a near (0, sqrt(2)*0.5)\n";
  EXPECT_EQ(
      Understood("angles q\n-170° <= q <= 1/2 + 2pi\nx < cos(.3 + q)\npoint a near (0, √2/2)"),
      printed);
  EXPECT_EQ(Understood(printed), printed);
}

}  // namespace
}  // namespace roadmap::testing
