#include "engine/lowering/lowering.h"

#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

Lowered LoweredOf(const std::string& text) {
  const Problem problem = ParseProblem(text);
  return Lower(problem.formula, problem.axes, Context());
}

TEST(Lowering, KeepsEveryPointAndAddsNone) {
  std::size_t compared = 0;
  const std::vector<std::uint64_t> seeds = Trials(60);
  for (const std::uint64_t seed : seeds) {
    Random random(seed);
    std::string text = RandomComparison(2, random);
    text += (random.Below(2) == 0 ? " or " : " and ") + RandomComparison(1, random);
    Lowered lowered;
    const std::optional<Error> error =
        ErrorOf([&] { lowered = LoweredOf("variables x, y\n" + text); });
    EXPECT_TRUE(!error || error->reason() == "TOO_MANY_PIECES") << text;
    if (lowered.axes.size() != 2) continue;
    ++compared;
    for (const auto& [x, y] : GridOfHalves()) {
      const auto holds = [point = std::vector{x, y}](const Condition& c) {
        return c.Allows(c.value(point).Sign());
      };
      const auto has_point = [&](const Piece& piece) { return std::ranges::all_of(piece, holds); };
      EXPECT_EQ(std::ranges::any_of(lowered.pieces, has_point), HoldsAt(text, x, y))
          << text << " at " << x.ToString() << ", " << y.ToString();
    }
  }
  EXPECT_GT(compared, seeds.size() / 2);
}

TEST(Lowering, HidesOnlyWhatWouldNotSquareOutSmoothly) {
  EXPECT_EQ(LoweredOf("sqrt(x^2 + y^2) + sqrt((x - 1)^2 + y^2) < 3/y").axes.size(), 2);
  EXPECT_FALSE(LoweredOf("x^2 - sqrt(5)*y^2 = 1").hides_functions);
  EXPECT_EQ(LoweredOf("x^2 - sqrt(5)*y^2 = 1").axes.size(), 3);
  EXPECT_EQ(LoweredOf("x = sqrt(5)^2*y").axes.size(), 2);
  EXPECT_TRUE(LoweredOf("y = x*sqrt(x + 1)").hides_functions);
}

TEST(Lowering, MakesFewPieces) {
  EXPECT_EQ(LoweredOf("abs(x) + abs(y) < 1").pieces.size(), 1);
  EXPECT_EQ(LoweredOf("max(abs(x), abs(y)) > 1").pieces.size(), 4);
  EXPECT_EQ(LoweredOf("x < 0 or x = 0 or (x > 1 and x < 1)").pieces.size(), 1);
}

TEST(Lowering, NamesWhatIsNotAlgebraic) {
  for (const char* text : {"x > 0\ny < pi*x", "angles q\ncos(q + 1) > x", "angles q\n0 < q < 1"}) {
    const Error error = ErrorOf([&] { LoweredOf(text); }).value();
    EXPECT_EQ(error.kind(), ErrorKind::kUnsupported);
    EXPECT_THAT(error.what(), ::testing::ContainsRegex("^line 2: .* not algebraic"));
  }
}

}  // namespace
}  // namespace roadmap::testing
