#include "tests/support/reading.h"

namespace roadmap::testing {
namespace {

void ExpectCounts(const std::vector<std::pair<std::string, std::size_t>>& cases) {
  for (const auto& [text, count] : cases) {
    const ComponentsAnswer answer =
        ComputeComponents("variables x, y\n" + text, {.method = Method::kDescent});
    EXPECT_EQ(answer.samples.size(), count) << text;
  }
}

TEST(Contacts, JoinOpenPiecesAndClosedPiecesWhereTheyMeet) {
  ExpectCounts({{"(x < 0 and y < 0) or (x > 0 and y > 0)", 2},
                {"(x <= 0 and y <= 0) or (x >= 0 and y >= 0)", 1},
                {"x != 0 or y > 1", 1},
                {"x*y = 1 or y = -x", 3},
                {"x*y = 1 or x + y = 2", 2},
                {"x^2 + y^2 <= 1 or x >= 1", 1},
                {"x^2 + y^2 < 1 or x > 1", 2}});
}

TEST(Contacts, JoinAPieceToThePointsOnItsEdge) {
  ExpectCounts({{"x^2 + y^2 < 1 or x >= 1", 1},
                {"x^2 + y^2 < 1 or x >= 1 + 1e-30", 2},
                {"x*y > 0 or (x = 0 and y = 0)", 1},
                {"x*y != 0 or (x = 0 and y > 0)", 3},
                {"(y = 0 and x != 0) or (x = 0 and y >= 0)", 1},
                {"(y = 0 and x != 0) or (x = 0 and y > 0)", 3},
                {"(x > 0 and y >= 0) or (x <= 0 and y < 0)", 2},
                {"(x > 0 and y >= 0) or (x <= 0 and y <= 0)", 1}});
}

TEST(Contacts, AreFoundOnASingularEdge) {
  ExpectCounts({{"y^2 < x^3 or (x = 0 and y = 0)", 1},
                {"y^2 < x^2*(x - 1) or (x = 0 and y = 0)", 2},
                {"(y > x^2 and y < 2*x^2) or (y = 0 and x <= 0)", 1}});
  // The handle of the umbrella is on the edge of its inside only from the origin up.
  const std::string umbrella = "x^2 < y^2*z or (x = 0 and y = 0 and z <= 0)";
  EXPECT_EQ(ComputeComponents(umbrella, {.method = Method::kDescent}).samples.size(), 1);
}

TEST(Contacts, CountAsTheIntervalsOfALineDo) {
  const std::vector<std::string> relations = {" = ", " != ", " < ", " <= ", " > ", " >= "};
  for (const std::uint64_t seed : Trials(10)) {
    Random random(seed);
    std::string text;
    for (const char* connective : {"", " and ", " or ", " and ", " or ", " and "}) {
      text += connective + ("abs(x - " + std::to_string(random.Below(3)) + ")");
      text += relations[random.Below(relations.size())];
      text += std::to_string(random.Below(3));
    }
    // The formula changes only at whole numbers from -2 to 4.
    std::size_t runs = 0;
    for (slong k = -5; k <= 9; ++k)
      runs += HoldsAt(text, Rational(k, 2), 0) && (k == -5 || !HoldsAt(text, Rational(k - 1, 2), 0))
                  ? 1
                  : 0;
    ExpectCounts({{text, runs}});
  }
}

}  // namespace
}  // namespace roadmap::testing
